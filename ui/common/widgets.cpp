#include "ui/common/widgets.h"

#include <QApplication>
#include <QHeaderView>
#include <map>

#include "ui/common/flat_style.h"
#include "ui/common/icons.h"

namespace smop {
namespace {

template <typename Widget>
Widget* named(Widget* widget, const QString& name, const QString& label) {
  widget->setObjectName(name);
  widget->setAccessibleName(label);
  return widget;
}

bool isDark(const QWidget& widget) { return widget.palette().color(QPalette::Window).lightness() < 128; }

void colourText(QWidget& widget, const QColor& colour) {
  QPalette palette;
  palette.setColor(QPalette::Text, colour);
  palette.setColor(QPalette::WindowText, colour);
  widget.setPalette(palette);
}

class WheelFilter final : public QObject {
 public:
  using QObject::QObject;

  // An event that is filtered out but not accepted goes on to the parent.
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() == QEvent::Wheel) event->ignore();
    return event->type() == QEvent::Wheel;
  }
};

}  // namespace

void leaveWheelToScrolling(QWidget& field) {
  field.setFocusPolicy(Qt::StrongFocus);
  field.installEventFilter(new WheelFilter(&field));
}

QStringList qt(const Strings& texts) {
  QStringList list;
  for (const std::string& text : texts) list << qt(text);
  return list;
}

QString tooltipText(const QString& text) {
  return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString menuText(QString text) { return text.replace('&', "&&").replace('\t', ' '); }

QLabel* plainLabel(const QString& text) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  label->setText(text);
  return label;
}

QLabel* styledLabel(TextStyle style, const QString& text, const QString& name) {
  QLabel* label = plainLabel(text);
  label->setObjectName(name);
  label->setFont(fontOf(style));
  label->setMinimumWidth(1);  // A long word of the user's must not widen the window.
  if (style == TextStyle::Caption) label->setForegroundRole(kQuietText);
  if (!name.isEmpty()) label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  return label;
}

void setTextOrHide(QLabel& label, const QString& text) {
  label.setText(text);
  label.setHidden(text.isEmpty());
}

QToolButton* toolButton(const QString& name, const QString& text, const QString& icon, bool showsText) {
  auto* button = named(new QToolButton, name, text);
  button->setText(text);
  button->setIcon(iconOf(icon));
  button->setIconSize({16, 16});
  button->setAutoRaise(true);
  button->setToolButtonStyle(showsText ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
  if (!showsText) button->setToolTip(text);
  return button;
}

QPushButton* asPrimary(QPushButton* button) {
  button->setProperty(FlatStyle::kPrimary, true);
  return button;
}

QLineEdit* lineEdit(const QString& name, const QString& label) {
  auto* edit = named(new QLineEdit, name, label);
  edit->setTextMargins(4, 0, 4, 0);
  edit->setMinimumWidth(60);
  return edit;
}

QPushButton* pushButton(const QString& name, const QString& text, QObject* context,
                        const std::function<void()>& onClick) {
  auto* button = named(new QPushButton(text), name, QString(text).remove('&'));
  button->setAutoDefault(false);
  QObject::connect(button, &QPushButton::clicked, context, onClick);
  return button;
}

QComboBox* comboBox(const QString& name, const QString& label, const QStringList& items) {
  auto* box = named(new QComboBox, name, label);
  leaveWheelToScrolling(*box);
  box->addItems(items);
  box->setMaxVisibleItems(24);
  if (items.isEmpty()) {
    // Filled later with the user's names, which must not widen the window.
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(8);
  }
  return box;
}

QComboBox* editableComboBox(const QString& name, const QString& label) {
  QComboBox* box = comboBox(name, label);
  box->setEditable(true);
  box->setInsertPolicy(QComboBox::NoInsert);
  box->setCompleter(nullptr);
  box->lineEdit()->setObjectName(name + "Text");
  box->lineEdit()->setAccessibleName(label);
  return box;
}

void offer(QComboBox& box, const QString& emptyText, const Strings& values, const std::string& chosen) {
  box.clear();
  box.addItem(emptyText, QString());
  for (const std::string& value : values) box.addItem(qt(value), qt(value));
  if (!chosen.empty() && box.findData(qt(chosen)) < 0) box.addItem(qt(chosen), qt(chosen));
  box.setCurrentIndex(chosen.empty() ? 0 : box.findData(qt(chosen)));
}

std::string chosenIn(const QComboBox& box) { return box.currentData().toString().toStdString(); }

QSpinBox* spinBox(const QString& name, const QString& label, int low, int high, int value) {
  auto* box = named(new QSpinBox, name, label);
  leaveWheelToScrolling(*box);
  box->setRange(low, high);
  box->setValue(value);
  return box;
}

QTableView* tableView(const QString& name, const QString& label, QAbstractItemModel* model) {
  auto* view = named(new QTableView, name, label);
  view->setModel(model);
  view->setTabKeyNavigation(false);
  view->setWordWrap(false);
  view->setSelectionBehavior(QAbstractItemView::SelectRows);
  view->setSelectionMode(QAbstractItemView::SingleSelection);
  view->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  view->verticalHeader()->hide();
  view->verticalHeader()->setMinimumSectionSize(1);
  view->verticalHeader()->setDefaultSectionSize(view->fontMetrics().height() + 8);
  view->horizontalHeader()->setFont(fontOf(TextStyle::Caption));
  view->horizontalHeader()->setResizeContentsPrecision(30);
  view->horizontalHeader()->setMaximumSectionSize(320);
  view->horizontalHeader()->setHighlightSections(false);
  QObject::connect(model, &QAbstractItemModel::modelReset, view,
                   [view, model, widths = std::map<QString, int>()]() mutable {
                     constexpr int kMostMeasured = 100;
                     // Measuring is slow, and a long table that is sorted or filtered keeps its kind of cells.
                     constexpr int kShortTable = 12;
                     if (model->rowCount() <= kShortTable) widths.clear();
                     for (int column = 0; column < std::min(model->columnCount(), kMostMeasured); ++column) {
                       const QString heading = model->headerData(column, Qt::Horizontal).toString();
                       widths.contains(heading) ? view->setColumnWidth(column, widths[heading])
                                                : view->resizeColumnToContents(column);
                       if (model->rowCount() > kShortTable) widths[heading] = view->columnWidth(column);
                     }
                   });
  return view;
}

QTableView* plainTableView(const QString& name, const QString& label, QAbstractItemModel* model) {
  QTableView* view = tableView(name, label, model);
  view->setFrameShape(QFrame::NoFrame);
  view->setShowGrid(false);
  return view;
}

QDialogButtonBox* okCancelButtons(QDialog* dialog, const QString& okText) {
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  asPrimary(named(buttons->button(QDialogButtonBox::Ok), "ok", okText))->setText(okText);
  QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
  QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
  return buttons;
}

QWidget* rowOf(std::initializer_list<QWidget*> widgets) {
  auto* row = new QWidget;
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins({});
  for (QWidget* widget : widgets) {
    if (auto* label = qobject_cast<QLabel*>(widget)) label->setWordWrap(false);
    widget ? layout->addWidget(widget) : layout->addStretch();
  }
  return row;
}

QWidget* columnOf(std::initializer_list<QWidget*> widgets, int stretched) {
  auto* column = new QWidget;
  auto* layout = new QVBoxLayout(column);
  layout->setContentsMargins({});
  layout->setSpacing(4);
  for (QWidget* widget : widgets) layout->addWidget(widget, layout->count() == stretched ? 1 : 0);
  return column;
}

QSplitter* splitterOf(const QString& name, Qt::Orientation orientation,
                      std::initializer_list<std::pair<QWidget*, int>> widgetsAndShares) {
  auto* splitter = new QSplitter(orientation);
  splitter->setObjectName(name);
  QList<int> sizes;
  for (const auto& [widget, share] : widgetsAndShares) {
    splitter->addWidget(widget);
    sizes << 1000 * share;
  }
  splitter->setSizes(sizes);
  return splitter;
}

QScrollArea* scrolled(QWidget* content) {
  auto* scroll = new QScrollArea;
  scroll->setFocusPolicy(Qt::NoFocus);
  scroll->setFrameShape(QFrame::NoFrame);
  scroll->setWidgetResizable(true);
  scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  scroll->setWidget(content);
  return scroll;
}

QToolButton* foldButton(const QString& name, const QString& title, QWidget* content) {
  QToolButton* button = toolButton(name, title, "right", true);
  button->setCheckable(true);
  button->setIconSize({12, 12});
  QObject::connect(button, &QToolButton::toggled, content, [button, content](bool open) {
    button->setIcon(iconOf(open ? "down" : "right"));
    content->setVisible(open);
  });
  content->hide();
  return button;
}

QWidget* foldOf(const QString& name, const QString& title, QWidget* content) {
  return columnOf({foldButton(name, title, content), content}, -1);
}

QColor faultColour(const QWidget& widget) { return QColor(isDark(widget) ? 0xFF8A80 : 0xB3261E); }

void showAsFault(QWidget& widget, bool isFault) {
  // Roles that are not set here go on following the theme.
  isFault ? colourText(widget, faultColour(widget)) : widget.setPalette({});
}

void showAsWarning(QWidget& widget) { colourText(widget, QColor(isDark(widget) ? 0xF0C060 : 0x8A5200)); }

}  // namespace smop
