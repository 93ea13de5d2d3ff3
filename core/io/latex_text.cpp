#include "core/io/latex_text.h"

#include <QString>
#include <QStringList>
#include <map>
#include <optional>

namespace smop {
namespace {

using Spellings = std::map<char32_t, QString>;

/// Each word of the list is a character and then its spelling.
void addSpellings(Spellings& spellings, const QString& pattern, const QString& list) {
  for (const QString& word : list.split(' ')) spellings[word.front().unicode()] = pattern.arg(word.mid(1));
}

const Spellings& latexSpellings() {
  static const Spellings all = [] {
    Spellings spellings;
    addSpellings(spellings, R"(\%1)", "&& %% $$ ## __ {{ }}");
    // After a row's end these two would be read as its options.
    addSpellings(spellings, "{%1}", "[[ **");
    addSpellings(spellings, "%1",
                 "–-- —--- ‘` ’' “`` ”'' ‐- ‑- −$-$ ′$'$ °$^\\circ$ ⁄/ ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo");
    addSpellings(
        spellings, R"(\%1{})",
        R"(\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar …dots £pounds €texteuro )"
        R"(¥textyen §S ¶P ©copyright ®textregistered †dag ‡ddag •textbullet ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi )"
        "¿textquestiondown ¡textexclamdown");
    addSpellings(
        spellings, R"($\%1$)",
        "±pm ≤le ≥ge ≠ne ≈approx ×times ÷div ·cdot ⋅cdot ∞infty √surd ∈in ∑sum ∂partial ∇nabla →to ←leftarrow "
        "↑uparrow ↓downarrow ¬neg ‖Vert µmu αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta "
        "ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega "
        "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega");
    addSpellings(spellings, "$^{%1}$", "⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁻- ⁺+");
    addSpellings(spellings, "$_{%1}$", "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9");
    return spellings;
  }();
  return all;
}

/// Nothing if there is none.
std::optional<QString> plainSpellingOf(char32_t character) {
  if (const auto found = latexSpellings().find(character); found != latexSpellings().end()) return found->second;
  if (QChar::isSpace(character) || QChar::category(character) == QChar::Other_Control) return " ";
  if (QChar::category(character) == QChar::Other_Format) return "";
  return character < 0x80 ? std::optional(QString(QChar(character))) : std::nullopt;
}

/// Also of what is made of plain characters and accents, such as é, ά and a full-width letter.
std::optional<QString> spellingOf(char32_t character) {
  static const QString kAccents = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0323\u0327";
  static const QString kCommands = "`'^~=u.\"rHvdc";
  if (std::optional<QString> plain = plainSpellingOf(character)) return plain;
  QString spelt;
  for (const char32_t part : QString::fromUcs4(&character, 1).normalized(QString::NormalizationForm_KD).toUcs4()) {
    const qsizetype accent = part > 0xFFFF ? -1 : kAccents.indexOf(QChar(part));
    const std::optional<QString> plain = plainSpellingOf(part);
    if (accent < 0 && !plain) return std::nullopt;
    if (plain) spelt += *plain;
    // An accent of text cannot stand on a Greek letter, which is mathematics.
    if (!plain && spelt.size() == 1 && spelt.front().isLetter())
      spelt = QString("\\") + kCommands[accent] + "{" + spelt + "}";
  }
  return spelt;
}

}  // namespace

std::string latexText(std::string_view text) {
  QString latex;
  for (const char32_t character : QString::fromUtf8(text.data(), std::ssize(text)).toUcs4()) {
    const QString spelt = spellingOf(character).value_or(
        R"(\ifdefined\Umathcode )" + QString::fromUcs4(&character, 1) + R"(\else{[}U+)" +
        QString::number(static_cast<uint>(character), 16).toUpper().rightJustified(4, '0') + R"(]\fi{})");
    // Two hyphens would join into a dash.
    latex += (latex.endsWith('-') && spelt.startsWith('-') ? "{}" : "") + spelt;
  }
  return latex.toStdString();
}

}  // namespace smop
