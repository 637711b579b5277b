<?xml version="1.0" encoding="utf-8"?>
<testsuites name="spicebench" tests="2" failures="0" errors="0" time="0.019">
  <testsuite name="spicebench" tests="2" failures="0" errors="0" time="0.019">
    <testcase classname="bridge" name="example-2.2-full-converter" time="0.009">
      <system-out>Full converter, discontinuous current</system-out>
    </testcase>
    <testcase classname="bridge" name="example-2.4a-motoring" time="0.010">
      <system-out>DC motor on a full converter, motoring</system-out>
    </testcase>
  </testsuite>
</testsuites>
