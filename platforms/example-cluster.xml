<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- A made-up cluster of 32 eight-core nodes, as a pattern for your own SimGrid files.
     Each wattage is idle:epsilon:all cores, for the speed in the same place. -->
<platform version="4.1">
  <cluster id="example" prefix="node" suffix="" radical="0-31" core="8"
           speed="20Gf, 16Gf, 12Gf, 8Gf" bw="1.25GBps" lat="10us">
    <prop id="wattage_per_state" value="40:60:250, 40:55:152, 40:50:93, 40:45:63"/>
    <prop id="wattage_off" value="5"/>
  </cluster>
</platform>
