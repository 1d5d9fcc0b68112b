<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rookery">
    <comment>Rookery project</comment>
    <sub-class-of type="application/json"/>
    <icon name="rookery"/>
    <glob pattern="*.rookery"/>
  </mime-type>
</mime-info>
