#include "ui/charts/figure_dialog.h"

#include <QDoubleSpinBox>
#include <QLineEdit>
#include <cmath>

#include "core/base/errors.h"
#include "ui/charts/figure_export.h"
#include "ui/charts/legend.h"
#include "ui/common/widgets.h"

namespace smop {

FigureDialog::FigureDialog(Figure figure, PlotState state, FigureSettings settings, QWidget* parent)
    : QDialog(parent),
      figure_(std::move(figure)),
      state_(std::move(state)),
      settings_(std::move(settings)),
      format_(comboBox("figureFormat", tr("Format"), {"PDF", "SVG", "PNG"})),
      preview_(new QLabel),
      fault_(plainLabel()) {
  setWindowTitle(tr("Export plot"));
  auto* fields = new QWidget;
  auto* form = new QFormLayout(fields);
  form->setVerticalSpacing(4);
  addPageFields(*form);
  addAxisFields(*form);
  addLegendFields(*form);
  QScrollArea* scroll = scrolled(fields);
  scroll->setFixedWidth(23 * fontMetrics().height());
  preview_->setObjectName("figurePreview");
  preview_->setAccessibleName(tr("Preview"));
  preview_->setAlignment(Qt::AlignCenter);
  preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  fault_->setObjectName("figureFault");
  showAsFault(*fault_, true);
  auto* layout = new QGridLayout(this);
  layout->addWidget(scroll, 0, 0);
  layout->addWidget(preview_, 0, 1, 1, 2);
  layout->addWidget(fault_, 1, 0, 1, 2);
  layout->addWidget(okCancelButtons(this, tr("Export…")), 1, 2);
  layout->setColumnStretch(1, 1);
  resize(QSize(1040, 560).boundedTo(parent->window()->size()));

  constexpr int kMillisecondsAfterTyping = 60;
  redrawing_.setSingleShot(true);
  redrawing_.setInterval(kMillisecondsAfterTyping);
  connect(&redrawing_, &QTimer::timeout, this, &FigureDialog::showPreview);
}

void FigureDialog::addPageFields(QFormLayout& form) {
  form.addRow(tr("Format"), format_);
  form.addRow(
      tr("Size"),
      rowOf({numberField("figureWidth", tr("Width"), " mm", settings_.width, FigureSettings::kMillimetres),
             plainLabel("×"),
             numberField("figureHeight", tr("Height"), " mm", settings_.height, FigureSettings::kMillimetres)}));
  form.addRow(tr("Font size"),
              numberField("figureFont", tr("Font size"), " pt", settings_.fontSize, FigureSettings::kPoints));
  QWidget* resolution =
      numberField("figureResolution", tr("Resolution"), " dpi", settings_.resolution, FigureSettings::kDotsPerInch);
  form.addRow(tr("Resolution"), resolution);
  resolution->setEnabled(false);
  connect(format_, &QComboBox::currentIndexChanged, this,
          [this, resolution] { resolution->setEnabled(format() == "png"); });
  QWidget* title = textField("figureTitle", tr("Title"), settings_.title,
                             [this](const std::string& text) { settings_.title = text; });
  title->setProperty("placeholderText", tr("none"));
  form.addRow(tr("Title"), title);
}

void FigureDialog::addAxisFields(QFormLayout& form) {
  const PlotData& plot = *figure_.panels.front();
  const bool isPlane = plot.geometry == Geometry::Plane;
  for (std::size_t k = 0; k < plot.axes.size(); ++k) {
    const QString which = isPlane ? QString(k == 0 ? "x" : "y") : QString::number(k + 1);
    form.addRow(tr("Axis %1").arg(which),
                replacementField(QString("figureAxis%1").arg(k + 1), plot.axes[k].label, settings_.axisLabels));
    if (isPlane) form.addRow(tr("from"), rowOf({limitField(2 * k), plainLabel(tr("to")), limitField(2 * k + 1)}));
  }
}

void FigureDialog::addLegendFields(QFormLayout& form) {
  QComboBox* place = comboBox("figureLegend", tr("Legend"),
                              {tr("Where it covers no data"), tr("Top right"), tr("Top left"), tr("Bottom left"),
                               tr("Bottom right"), tr("Above"), tr("None")});
  place->setCurrentIndex(static_cast<int>(settings_.legend));
  connect(place, &QComboBox::currentIndexChanged, this, [this](int index) {
    settings_.legend = static_cast<LegendPlace>(index);
    redrawing_.start();
  });
  form.addRow(tr("Legend"), place);
  QStringList names;
  for (const Plot& panel : exportedPart(figure_, state_).panels) {
    const Legend legend(*panel, font());
    for (const Legend::Entry& entry : legend.entries()) {
      if (names.contains(entry.name)) continue;
      names << entry.name;
      form.addRow(tr("Name %1").arg(names.size()),
                  replacementField(QString("figureName%1").arg(names.size()), entry.name, settings_.legendNames));
    }
  }
}

QWidget* FigureDialog::textField(const QString& name, const QString& label, const std::string& text,
                                 const std::function<void(const std::string&)>& set) {
  QLineEdit* edit = lineEdit(name, label);
  edit->setText(qt(text));
  edit->setCursorPosition(0);
  connect(edit, &QLineEdit::textChanged, this, [this, set](const QString& typed) {
    set(typed.toStdString());
    redrawing_.start();
  });
  return edit;
}

QWidget* FigureDialog::replacementField(const QString& name, const QString& own,
                                        std::map<std::string, std::string>& replacements) {
  const std::string key = own.toStdString();
  QWidget* field = textField(name, tr("In place of %1").arg(own), replacements.contains(key) ? replacements[key] : key,
                             [&replacements, key](const std::string& text) { replacements[key] = text; });
  field->setToolTip(tooltipText(tr("In place of %1. Leave it empty for none.").arg(own)));
  return field;
}

QWidget* FigureDialog::numberField(const QString& name, const QString& label, const QString& unit, double& value,
                                   const Range& range) {
  auto* box = new QDoubleSpinBox;
  box->setObjectName(name);
  box->setAccessibleName(label);
  box->setRange(range.low, range.high);
  box->setDecimals(range.high > 1000 ? 0 : 1);
  box->setSuffix(unit);
  box->setValue(value);
  leaveWheelToScrolling(*box);
  connect(box, &QDoubleSpinBox::valueChanged, this, [this, &value](double typed) {
    value = typed;
    redrawing_.start();
  });
  return box;
}

/// What is not a number is kept as NaN, which the preview refuses.
QWidget* FigureDialog::limitField(std::size_t which) {
  std::optional<double>& limit = settings_.limits[which];
  QWidget* field = textField(
      QString("figureLimit%1").arg(which + 1), which % 2 == 0 ? tr("Lower limit") : tr("Upper limit"),
      limit ? exactText(*limit) : "", [&limit](const std::string& text) {
        limit = trimmed(text).empty() ? std::nullopt : std::optional(parseNumber(trimmed(text)).value_or(kUndefined));
      });
  field->setProperty("placeholderText", tr("automatic"));
  return field;
}

void FigureDialog::resizeEvent(QResizeEvent* /*event*/) { redrawing_.start(); }

void FigureDialog::showPreview() {
  fault_->clear();
  bool canBeDrawn = false;
  try {
    if (std::ranges::any_of(settings_.limits,
                            [](const std::optional<double>& limit) { return limit && std::isnan(*limit); }))
      throw InputError("A limit must be a number with a decimal point, or empty.");
    FigureSettings fitted = settings_;
    fitted.resolution = devicePixelRatioF() * kMillimetresPerInch *
                        std::max(0.1, std::min(preview_->width() / fitted.width, preview_->height() / fitted.height));
    QImage image = renderFigure(figure_, state_, fitted);
    image.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(QPixmap::fromImage(image));
    canBeDrawn = true;
    if (!hasRoomForItsText(figure_, state_, settings_))
      fault_->setText(tr("The title or legend is cut short. Try a larger size, a smaller font or shorter names."));
  } catch (const InputError& error) {
    fault_->setText(error.what());
  }
  findChild<QPushButton*>("ok")->setEnabled(canBeDrawn);
}

}  // namespace smop
