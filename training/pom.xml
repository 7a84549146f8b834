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
  <artifactId>biomil-training</artifactId>
  <description>Training, evaluation, cross-validation, search and reports.</description>

  <dependencies>
    <dependency>
      <groupId>org.biomil</groupId>
      <artifactId>biomil-inference</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <!-- Arbiter's last release; its core works beside the later ND4J. -->
    <dependency>
      <groupId>org.deeplearning4j</groupId>
      <artifactId>arbiter-core</artifactId>
      <version>1.0.0-beta7</version>
      <exclusions>
        <exclusion>
          <groupId>org.nd4j</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.biomil</groupId>
      <artifactId>biomil-data</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <version>1.20.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
