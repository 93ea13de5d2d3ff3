#include "core/table/file_bytes.h"
#include "core/table/xlsx.h"
#include "tests/support/tables.h"

namespace smop::test {

class FormatsTest : public QObject {
  Q_OBJECT

  static constexpr const char* kArffHeader =
      "% A remark\n\n@RELATION 'a b'\n@attribute 'net age' NUMERIC\n@attribute grade{3, 1}\n"
      "@attribute land { NA , 'it\\'s, far' }\n@attribute note string\n@attribute y {0,1}\n@DATA\n";

  static Strings rowsOf(const Table& table) {
    Strings rows{join(table.names, "|")};
    for (Index row = 0; row < table.rowCount(); ++row) {
      Strings cells;
      for (Index column = 0; column < table.columnCount(); ++column) cells.emplace_back(table.cell(row, column));
      rows.push_back(join(cells, "|"));
    }
    return rows;
  }

  static Table arff(const std::string& rows) { return parseDataFile(kArffHeader + rows, "f", {}, {}).table; }

  /// The text of a workbook's one cell, whose style has this number format.
  static std::string workbookCell(const std::string& cell, const std::string& format,
                                  const std::string& properties = "") {
    Strings notices;
    return std::string(sheetOf("<row>" + cell + "</row>", notices, format, properties).cell(0, 0));
  }

  /// Rows are parted by semicolons, and cells by commas.
  static std::string sheetRows(const std::string& rows) {
    std::string xml;
    for (const std::string& row : split(rows, ';')) {
      xml += "<row>";
      for (const std::string& cell : split(row, ',')) xml += "<c t='str'><v>" + cell + "</v></c>";
      xml += "</row>";
    }
    return xml;
  }

  static Grid sheetOf(const std::string& content, Strings& notices, const std::string& format = "0",
                      const std::string& properties = "") {
    const std::string id = parseNumber(format) ? format : "170";
    const std::map<std::string, std::string> members{
        {"_rels/.rels", "<r><R Id='1' Type='a/officeDocument' Target='/Book/Main.xml'/></r>"},
        {"book/main.xml", "<w><workbookPr " + properties + "/><sheet name='a' id='s'/></w>"},
        {"book/_rels/main.xml.rels",
         "<r><R Id='s' Target='../My%20Sheet.xml'/><R Id='t' Type='a/sharedStrings' Target='Texts.XML'/>"
         "<R Id='u' Type='a/styles' Target='looks.xml'/></r>"},
        {"book/texts.xml", "<s><si><t>a_x000A_b_x005F_x0041__x00e9_</t></si></s>"},
        {"book/looks.xml",
         "<s><numFmt numFmtId='170' formatCode='" + format + "'/><cellXfs><xf numFmtId='" + id + "'/></cellXfs></s>"},
        {"my sheet.xml", "<d>" + content + "</d>"}};
    return parseWorkbook(members, "", "f", {}, notices);
  }

 private slots:
  void arffIsReadDenseOrSparse() {
    const Strings expected{"net age|grade|land|note|y|row weight", "1.5|1|it's, far|50%|1|1", "0|3|NA|?|0|1",
                           "?|3|NA|x|1|2"};
    QCOMPARE(rowsOf(arff("1.5, 1, \"it's, far\", 50%, 1 % remark\r\n%\n0\t3\tNA\t?\t0\n\n?,3,NA,x,1,{2}")), expected);
    QCOMPARE(rowsOf(arff("{0 1.5, 1 1,2 'it\\'s, far', 3 50%,4 1}\n{}\n{0 ?, 3 x, 4 1}, {2}\n")), expected);
    const Dataset data =
        datasetFrom(kArffHeader + std::string("1.234,1,NA,a,1\n2,3,NA,a,1\n3,3,?,a,0\n"), {.group = "grade<2"});
    QCOMPARE(data.encoding.featureName(2), "grade = 3");
    QCOMPARE(data.encoding.featureName(3), "land = NA");
    QCOMPARE(data.encoding.positive, "1");
  }

  void arffIsReadAsWekaReadsIt() {
    const Table table = parseDataFile(
                            "@relation r\n@attribute a[cm] real[0,9]\n@attribute b {p\t'q r'}\n"
                            "@attribute c {x y, z}\n@data\n1,'q r',x y\n",
                            "f", {}, {})
                            .table;
    QCOMPARE(rowsOf(table), (Strings{"a[cm]|b|c", "1|q r|x y"}));
    QVERIFY(table.declaration(1).fault.empty() && table.declaration(2).fault.empty());
  }

  void orangesHeadersNameTheLabel() {
    for (const std::string header :
         {"a\ty\tid\nn\td\tc\nunit=cm\tclass\tmeta note=a\\ b\n", "C#a\tcD#y\tmC#id\n", "A title\na\tc#y\ti#id\n"}) {
      const Dataset data = datasetFrom(header + "1\tp\t0.5\n2\tq\t0.7\n", {.group = "a"});
      QCOMPARE(data.encoding.labelName, "y");
      QCOMPARE(data.encoding.featureCount, 1);
    }
    QCOMPARE(parseDataFile("C# years,y\n1,2\n", "f", {}, {}).table.names[0], "C# years");
  }

  void aMergedCellFillsItsRange() {
    const auto tableOf = [](const std::string& rows, const std::string& ranges) {
      std::string xml = sheetRows(rows);
      for (const std::string& range : split(ranges, ' ')) xml += "<mergeCell ref='" + range + "'/>";
      Strings notices;
      return QString::fromStdString(join(rowsOf(layOutTable(sheetOf(xml, notices), true, {}, {}, notices)), " "));
    };
    QCOMPARE(tableOf("Title;Person,,g;a,b;1,2,n;3,,;5,6,s;7,8", "A1:C1 A2:B2 C2:C3 C4:C5 A5:B5 C6:C7"),
             "a|b|g 1|2|n 3|3|n 5|6|s 7|8|s");
    // Cells that are only taller or wider repeat no row and no column.
    QCOMPARE(tableOf("a,,b;1,,2;;3,,4", "A1:B1 A2:B3 C2:C3 A4:B4"), "a|column 2|b 1||2 3||4");
    QCOMPARE(tableOf("a,b;1,2;3,4", "B2:A1 A9:ZZZZ99999999999 nonsense"), "a|b 1|2 3|4");
  }

  void hiddenCellsAreCounted() {
    Strings notices;
    sheetOf("<col min='2' max='9' hidden='1'/>" + sheetRows("a,b,c") +
                replaceAll(sheetRows("1,2,3;4,5,6;"), "<row>", "<row hidden='true'>"),
            notices);
    VERIFY_CONTAINS(notices.at(0), "2 hidden rows");
    VERIFY_CONTAINS(notices.at(1), "2 hidden columns, from column B");
  }

  void arffFaultsNameTheirLine() {
    VERIFY_REFUSED(arff("1,1,NA,a\n"), "f, line 10: the row has 4 values where 5 are declared");
    VERIFY_REFUSED(arff("1,1,NA,a,1,1\n"), "line 10: the row has more than");
    const std::string undeclared = kArffHeader + std::string("{}\n1,2,NA,a,1\n");
    VERIFY_REFUSED(datasetFrom(undeclared, {.group = "net age"}),
                   "line 11: \"2\" is not among the values declared for \"grade\"");
    QCOMPARE(datasetFrom(undeclared, {.group = "net age", .drop = {"grade"}}).training.count(), 2);
    VERIFY_REFUSED(arff("{4 1, 0 2}\n"), "out of order");
    VERIFY_REFUSED(arff("{0 1"), "not closed");
    VERIFY_REFUSED(arff("1,1,'NA\n"), "never closed");
    VERIFY_REFUSED(arff(""), "no row after @data");
    VERIFY_REFUSED(parseDataFile("@relation a\n@attribute b relational\n", "f", {}, {}), "line 2: the type");
  }

  void rowsUnderTheHeaderAreNoData() {
    const std::string rows = "yes\t1\t7\tm\nno\t2\t9\tf\nno\t1\t4\tm\nyes\t2\t3\tf\n";
    const Dataset orange = datasetFrom("y\tzone\tid\tg\nd\tdiscrete\tc\tm f\nclass\t\tmeta\t\n" + rows, {.group = "g"});
    QVERIFY(orange.training.count() == 4 && orange.encoding.labelName == "y" && orange.encoding.featureCount == 4);
    QCOMPARE(parseDataFile("y\tzone\tid\tg\n\tkm\tkg\t\n\t\t\tstated\n" + rows, "f", {}, {}).rowCount(), 4);
  }

  void workbookCellsKeepTheirMeaning() {
    const std::string day = "<c><v>43831</v></c>";
    for (const char* format : {"14", "31", "57", "81", "d.m.yyyy", "[$-409]mmm\\ yy;@", "hh:mm:ss.000"})
      QCOMPARE(workbookCell(day, format), "2020-01-01");
    for (const char* format : {"2", "44", "_-* #,##0.00\\ _D_M_-", "0.0 km", "[Red]0", "General\\m", "#\"days\""})
      QCOMPARE(workbookCell(day, format), "43831");
    QCOMPARE(workbookCell(day, "14", "date1904='true'"), "2024-01-02");
    QCOMPARE(workbookCell("<c><v>59</v></c>", "14"), "1900-02-28");
    for (const std::string no : {"0", "false", "FALSE"})
      QCOMPARE(workbookCell("<c t='b'><v>" + no + "</v></c>", "0"), "FALSE");
    QCOMPARE(workbookCell("<c t='b'><v>true</v></c>", "0"), "TRUE");
    QCOMPARE(workbookCell("<c t='s'><v>0</v></c>", "0"), "a\nb_x0041_é");
  }

  void everyMemberOfACompressedFileIsChecked() {
    const Folder folder;
    for (const char* name : {"loans.csv.gz", "loans.csv.bz2", "loans.csv.xz"}) {
      const std::string member = contentsOf(samplePath(name));
      const std::string plain = readDataBytes(samplePath(name), {});
      const auto read = [&](const std::string& second) {
        return readDataBytes(folder.write("two", member + second), {});
      };
      QCOMPARE(read(member + std::string(4, '\0')), plain + plain);
      for (std::size_t kept = 1; kept < member.size(); kept += 7) {
        VERIFY_REFUSED(read(member.substr(0, kept) + (kept < 10 ? "?" : "")), "damaged");
      }
      for (std::size_t at = 30; at + 1 < member.size(); at += 5) {
        std::string flipped = member;
        flipped[at] ^= 0x10;
        // Some bits are never used.
        std::string content;
        QVERIFY(refusalOf([&] { content = read(flipped); }).find("damaged") != std::string::npos ||
                content == plain + plain);
      }
    }
  }

  void anEncodingThatHoldsLettersBackIsFlushed() {
    QCOMPARE(parseDataFile("a,y\n1,yes\n2,no", "f", {.encoding = "windows-1258"}, {}).table.cell(1, 1), "no");
  }

  void aLargeFileSplitsAsASmallOneDoes() {
    // Most line ends are within quotes, where a thread's part must not begin.
    const std::string cell = "e\u0301" + std::string(150, '\n') + "\"\"," + std::string(4000, 'x');
    const Index rows = 1300;
    std::string text = "n,note,y\n";
    for (Index row = 0; row < rows; ++row) text += std::to_string(row) + ",\"" + cell + "\",1\n";
    const Table table = parseDataFile(text, "f", {}, {Execution(2)}).table;
    QCOMPARE(table.rowCount(), rows);
    for (Index row = 0; row < rows; ++row)
      QVERIFY(table.cell(row, 0) == std::to_string(row) && table.line(row) == 2 + 151 * row &&
              table.cell(row, 1) == table.cell(0, 1));
    QVERIFY(table.cell(0, 1).starts_with("é\n"));
    VERIFY_REFUSED(parseDataFile(text + "1,\"a,1\n", "f", {}, {Execution(2)}),
                   "line " + std::to_string(2 + 151 * rows) + ": a quote");
  }
};

SMOP_TEST(FormatsTest)

}  // namespace smop::test

#include "formats_test.moc"
