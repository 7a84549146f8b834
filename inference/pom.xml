<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.biomil</groupId>
    <artifactId>biomil-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>biomil-inference</artifactId>
  <description>The model file, prediction and export: all that a deployed service needs.</description>

  <dependencies>
    <dependency>
      <groupId>org.biomil</groupId>
      <artifactId>biomil-networks</artifactId>
    </dependency>
    <dependency>
      <groupId>org.biomil</groupId>
      <artifactId>biomil-data</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
