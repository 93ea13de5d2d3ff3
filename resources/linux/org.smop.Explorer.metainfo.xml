<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.smop.Explorer</id>
  <name>SMOP Explorer</name>
  <summary>Build Pareto fronts and choose a trade-off</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      SMOP Explorer runs stochastic trust-region methods for multi-objective optimisation and plots their progress
      live. It compares methods on test problems and on your own formulas, and shows the trade-off between groups in a
      table of data, from which you can choose and export a model.
    </p>
  </description>
  <launchable type="desktop-id">org.smop.Explorer.desktop</launchable>
  <provides>
    <binary>smop</binary>
    <mediatype>application/x-smop-workspace</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>
