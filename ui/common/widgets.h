#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QScrollArea>
#include <QSpinBox>
#include <QSplitter>
#include <QTableView>
#include <QToolButton>
#include <functional>

#include "core/base/text.h"
#include "ui/common/theme.h"

// Widgets as this application wants them: named for tests and screen readers, and with the user's text kept as text.
namespace smop {

inline QString qt(const std::string& text) { return QString::fromStdString(text); }
QStringList qt(const Strings& texts);

/// Qt takes a tooltip for HTML if it looks like it, and a menu's & for a shortcut.
QString tooltipText(const QString& text);
QString menuText(QString text);

QLabel* plainLabel(const QString& text = {});
/// A caption is quiet.
QLabel* styledLabel(TextStyle style, const QString& text = {}, const QString& name = {});
/// An empty label takes no room.
void setTextOrHide(QLabel& label, const QString& text);
/// Without a frame. It shows its icon alone unless `showsText`.
QToolButton* toolButton(const QString& name, const QString& text, const QString& icon, bool showsText);
/// In the accent colour.
QPushButton* asPrimary(QPushButton* button);
QPushButton* pushButton(const QString& name, const QString& text, QObject* context,
                        const std::function<void()>& onClick);
QLineEdit* lineEdit(const QString& name, const QString& label);
QComboBox* comboBox(const QString& name, const QString& label, const QStringList& items = {});
/// Takes typed text as well as its items.
QComboBox* editableComboBox(const QString& name, const QString& label);
/// Fills a box with values, after a first item that stands for none.
void offer(QComboBox& box, const QString& emptyText, const Strings& values, const std::string& chosen);
std::string chosenIn(const QComboBox& box);
QSpinBox* spinBox(const QString& name, const QString& label, int low, int high, int value);
/// The wheel then scrolls the panel that the field stands in, and never changes its value.
void leaveWheelToScrolling(QWidget& field);
QTableView* tableView(const QString& name, const QString& label, QAbstractItemModel* model);
/// Without frame or grid, as part of the page.
QTableView* plainTableView(const QString& name, const QString& label, QAbstractItemModel* model);
QDialogButtonBox* okCancelButtons(QDialog* dialog, const QString& okText);

/// A null widget is a stretch.
QWidget* rowOf(std::initializer_list<QWidget*> widgets);
/// The widget at `stretched` takes the spare room.
QWidget* columnOf(std::initializer_list<QWidget*> widgets, int stretched);
/// Its sizes are kept under its name.
QSplitter* splitterOf(const QString& name, Qt::Orientation orientation,
                      std::initializer_list<std::pair<QWidget*, int>> widgetsAndShares);

/// It scrolls up and down only.
QScrollArea* scrolled(QWidget* content);

/// It shows and hides the content, wherever that stands.
QToolButton* foldButton(const QString& name, const QString& title, QWidget* content);
/// Such a button, with the content below it.
QWidget* foldOf(const QString& name, const QString& title, QWidget* content);

/// Red that reads on the widget's background.
QColor faultColour(const QWidget& widget);
void showAsFault(QWidget& widget, bool isFault);
/// In amber, for what is allowed but should be thought about.
void showAsWarning(QWidget& widget);

}  // namespace smop
