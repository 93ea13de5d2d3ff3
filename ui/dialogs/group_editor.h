#pragma once

#include <QComboBox>
#include <QFormLayout>

#include "ui/dialogs/import_preview.h"

namespace smop {

/// The rows of a form that edit a group rule. Once a column is chosen, another can be combined with it.
class GroupEditor : public QObject {
  Q_OBJECT

 public:
  GroupEditor(QFormLayout& form, QObject* parent);

  void present(const GroupRule& rule, const ImportPreview& preview);
  QWidget* firstField() const { return parts_.front().column; }

 signals:
  void edited(const smop::GroupRule& rule);

 private:
  struct PartFields {
    QComboBox* column;
    QComboBox* form;
    QComboBox* value;
  };

  void readFields(const QComboBox* changed);
  void presentPart(const PartFields& fields, const GroupRule::Part& part, const Strings& columns,
                   const Strings& values);

  QFormLayout& form_;
  std::vector<PartFields> parts_;
  GroupRule rule_;  ///< It may have more parts than there are fields.
};

}  // namespace smop
