<?xml version="1.0" encoding="UTF-8"?>
<!-- The installation as cli/target/biomil-VERSION-PLATFORM.tar.gz. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats><format>tar.gz</format></formats>
  <baseDirectory>biomil-${project.version}</baseDirectory>
  <componentDescriptors><componentDescriptor>contents.xml</componentDescriptor></componentDescriptors>
</assembly>
