#include "ui/forms/problem_editor.h"

#include <QFileInfo>
#include <QPlainTextDocumentLayout>
#include <QScopedValueRollback>
#include <QShortcut>

#include "core/io/atomic_file.h"
#include "core/run/problem_text.h"
#include "ui/common/banner.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/preferences.h"
#include "ui/common/widgets.h"
#include "ui/forms/problem_summary.h"

namespace smop {
namespace {

constexpr const char* kCrib =
    "constant n = 5\n"
    "variable width, depth in [0.1, 2]\n"
    "variable x[1..n] >= 0\n"
    "integer ribs in [1, 8]             # or variable d in {1, 2.5}\n"
    "random load ~ normal(100, 5)       # or uniform, lognormal, triangular, weibull, gumbel\n"
    "table day = \"returns.csv\"          # then day.price is a column\n"
    "let total = sum(x[i]^2 for i in 1..n)\n"
    "minimise cost = width * depth      # or maximise\n"
    "minimise cvar(load * total, 0.95)  # or mean, variance, sd, quantile\n"
    "subject to strength: prob(load / width > 250) <= 0.001";

QTextDocument* plainDocument(QObject* parent) {
  auto* document = new QTextDocument(parent);
  document->setDocumentLayout(new QPlainTextDocumentLayout(document));
  return document;
}

QStringList problemFilters() { return {QObject::tr("Problems (*.problem)")}; }

}  // namespace

struct ProblemEditor::Review {
  struct Mark {
    int start = 0;  ///< In the document's characters.
    int end = 0;
  };

  QString verdict;
  bool isFault = false;
  std::vector<Mark> marks = {};
};

ProblemEditor::ProblemEditor(SpecModel& model, QWidget* parent)
    : QDialog(parent),
      model_(model),
      document_(plainDocument(this)),
      view_(new CodeView("problemText", document_)),
      verdict_(styledLabel(TextStyle::Body, {}, "formulaVerdict")) {
  new ProblemHighlighter(document_, *view_);
  layOut();
  connect(document_, &QTextDocument::contentsChanged, this, &ProblemEditor::takeEdit);
  connect(&model, &SpecModel::changed, this, &ProblemEditor::followModel);
  connect(&files_, &BackgroundJob::failed, this,
          [this](const QString& message) { Banner::of(isVisible() ? this : parentWidget()).warn(message); });
  followModel();
}

// The view must go before its document.
ProblemEditor::~ProblemEditor() { delete view_; }

void ProblemEditor::layOut() {
  setObjectName("problemWindow");
  QTextDocument* crib = plainDocument(this);
  crib->setPlainText(kCrib);
  auto* examples = new CodeView("problemCrib", crib);
  crib->setParent(examples);
  new ProblemHighlighter(crib, *examples);
  examples->setAccessibleName(tr("Examples of statements"));
  examples->setReadOnly(true);
  examples->setFixedHeight((crib->blockCount() + 1) * examples->fontMetrics().height());
  const auto run = [this] {
    hide();
    emit runRequested();
  };
  const auto button = [this](const char* name, const QString& text, const QKeySequence& key,
                             const std::function<void()>& act) {
    QPushButton* made = pushButton(name, text, this, act);
    made->setToolTip(key.toString(QKeySequence::NativeText));
    connect(new QShortcut(key, this), &QShortcut::activated, made, &QPushButton::click);
    return made;
  };
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(view_, 1);
  layout->addWidget(verdict_);
  layout->addWidget(foldOf("problemExamples", tr("Examples of each statement"), examples));
  layout->addWidget(
      rowOf({button("openProblem", tr("Open…"), QKeySequence::Open,
                    [this] { openFile(askOpenPath(this, tr("Open a problem"), problemFilters()), [] {}); }),
             button("saveProblem", tr("Save as…"), QKeySequence::Save, [this] { saveFile(); }), nullptr,
             button("closeProblem", tr("Close"), QKeySequence::Close, [this] { hide(); }),
             asPrimary(button("runProblem", tr("Run"), Qt::Key_F5, run))}));
  new Banner(this);
}

void ProblemEditor::showWindow() {
  if (!isVisible()) resize(QSize(860, 600).boundedTo(parentWidget()->size()));
  show();
  raise();
  activateWindow();
  view_->setFocus();
}

void ProblemEditor::followModel() {
  const ProblemSpec& problem = model_.spec().problem;
  if (!problem.isTyped()) {
    hide();
    return;
  }
  setWindowTitle(problem.file.empty() ? tr("Problem") : tr("Problem: %1").arg(qt(problem.title())));
  const QString wanted = qt(editableText(problem));
  if (std::exchange(stated_, wanted) == wanted || wanted == known_ || (wanted == "\n" && known_.isEmpty())) return;
  const QScopedValueRollback quiet(isFollowing_, true);
  // As one edit, which Undo takes back. The first has nothing to go back to.
  QTextCursor all(document_);
  all.select(QTextCursor::Document);
  all.hasSelection() ? all.insertText(wanted) : document_->setPlainText(wanted);
  known_ = document_->toPlainText();
  view_->moveCursor(QTextCursor::Start);
  check();
}

void ProblemEditor::takeEdit() {
  // The highlighter reports its colours as changes too.
  const QString text = document_->toPlainText();
  if (isFollowing_ || text == known_ || !model_.spec().problem.isTyped()) return;
  known_ = text;
  model_.editProblem([&](ProblemSpec& problem) { problem.setText(text.toStdString()); });
  check();
}

void ProblemEditor::check() {
  checking_.start([text = known_.toStdString(), problem = model_.spec().problem](
                      const Monitor& monitor) { return review(text, fileAccessOf(problem, monitor)); },
                  [this](const Review& result) { present(result); });
}

ProblemEditor::Review ProblemEditor::review(const std::string& text, const formula::FileAccess& access) {
  const auto markOf = [&](const formula::Span& span) {
    const auto characters = [&](Index bytes) { return static_cast<int>(QString::fromUtf8(text.data(), bytes).size()); };
    return Review::Mark{characters(span.start), characters(span.end())};
  };
  try {
    const auto problem = stateProblem({{text}}, access);
    Review result{statementSummary(*problem)};
    for (const formula::Remark& warning : problem->warnings) result.marks.push_back(markOf(warning.span));
    if (!problem->warnings.empty()) result.verdict += "\n" + qt(problem->warnings.front().message);
    return result;
  } catch (const formula::Fault& fault) {
    constexpr std::size_t kMostSpeltOut = 4;
    Review result{{}, true};
    QStringList messages;
    for (const formula::Remark& remark : fault.remarks()) {
      if (result.marks.size() < kMostSpeltOut) messages << qt(remark.message);
      result.marks.push_back(markOf(remark.span));
    }
    result.verdict = messages.join('\n');
    return result;
  } catch (const InputError& error) {
    return {error.what(), true};
  }
}

void ProblemEditor::present(const Review& review) {
  const QColor colour = review.isFault ? faultColour(*this) : QColor(0xC77700);
  QList<QTextEdit::ExtraSelection> underlines;
  for (const auto [start, end] : review.marks) {
    QTextEdit::ExtraSelection& underline =
        underlines.emplace_back(QTextEdit::ExtraSelection{QTextCursor(document_), {}});
    underline.cursor.setPosition(start);
    underline.cursor.setPosition(end, QTextCursor::KeepAnchor);
    underline.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
    underline.format.setUnderlineColor(colour);
    if (review.isFault) underline.format.setForeground(colour);
  }
  view_->setMarks(underlines);
  verdict_->setText(review.verdict);
  showAsFault(*verdict_, review.isFault);
}

void ProblemEditor::openFile(const QString& path, const std::function<void()>& then) {
  if (path.isEmpty()) return;
  const std::string file = QFileInfo(path).absoluteFilePath().toStdString();
  files_.start([file](const Monitor&) { return withText({.file = file}); },
               [this, then](const ProblemSpec& problem) {
                 model_.takeUp(problem, Approach::Answer);
                 Preferences().addRecentFile(qt(problem.file));
                 then();
               });
}

void ProblemEditor::saveFile() {
  const QString path =
      askSavePath(this, tr("Save the problem"), qt(model_.spec().problem.title() + ".problem"), problemFilters());
  if (path.isEmpty()) return;
  files_.start(
      [path, text = known_](const Monitor&) {
        writeFile(path.toStdString(), (text.endsWith('\n') ? text : text + '\n').toStdString());
      },
      [this, path, text = known_] {
        Banner::of(this).inform(tr("Saved %1.").arg(path));
        Preferences().addRecentFile(path);
        if (text != known_ || !model_.spec().problem.isTyped()) return;
        model_.editProblem([&](ProblemSpec& problem) {
          problem.setText(text.toStdString());
          problem.file = path.toStdString();
        });
      });
}

}  // namespace smop
