#include "core/table/xlsx.h"
#include "core/table/table.h"
#include "tests/fuzz/fuzz_input.h"

// The members come unzipped, with a form feed between them, so that mutations reach the XML and not a checksum.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace smop;
  return test::feed(data, size, [](const std::string& bytes) {
    Strings parts = split(bytes, '\f');
    parts.resize(5);
    Strings notices;
    const std::map<std::string, std::string> members{{"xl/workbook.xml", parts[0]},
                                                     {"xl/_rels/workbook.xml.rels", parts[1]},
                                                     {"xl/sharedstrings.xml", parts[2]},
                                                     {"xl/styles.xml", parts[3]},
                                                     {"xl/sheet.xml", parts[4]}};
    layOutTable(parseWorkbook(members, "", "input", {}, notices), true, {}, {}, notices);
  });
}
