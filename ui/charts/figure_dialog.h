#pragma once

#include <QComboBox>
#include <QDialog>
#include <QFormLayout>
#include <QLabel>
#include <QTimer>

#include "ui/charts/plot_state.h"

namespace smop {

/// Edits a figure's export settings beside a preview of the result.
class FigureDialog : public QDialog {
  Q_OBJECT

 public:
  FigureDialog(Figure figure, PlotState state, FigureSettings settings, QWidget* parent);

  const FigureSettings& settings() const { return settings_; }
  /// pdf, svg or png.
  QString format() const { return format_->currentText().toLower(); }

 protected:
  void resizeEvent(QResizeEvent* event) override;

 private:
  void addPageFields(QFormLayout& form);
  void addAxisFields(QFormLayout& form);
  void addLegendFields(QFormLayout& form);
  QWidget* textField(const QString& name, const QString& label, const std::string& text,
                     const std::function<void(const std::string&)>& set);
  QWidget* replacementField(const QString& name, const QString& own, std::map<std::string, std::string>& replacements);
  QWidget* numberField(const QString& name, const QString& label, const QString& unit, double& value,
                       const Range& range);
  QWidget* limitField(std::size_t which);
  void showPreview();

  Figure figure_;
  PlotState state_;
  FigureSettings settings_;
  QComboBox* format_;
  QLabel* preview_;
  QLabel* fault_;
  QTimer redrawing_;
};

}  // namespace smop
