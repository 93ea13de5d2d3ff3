<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-smop-workspace">
    <comment>SMOP Explorer workspace</comment>
    <icon name="smop"/>
    <glob pattern="*.smop"/>
    <magic priority="60">
      <match type="string" offset="0" value="smop-workspace "/>
    </magic>
  </mime-type>
</mime-info>
