<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the applications of the system tests against this checkout, with no install. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>shop</groupId>
  <artifactId>applications</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <modules>
    <module>../../../../../servers</module>
    <module>../../../../engine</module>
    <module>../../..</module>
    <module>boot3</module>
    <module>boot3-early</module>
    <module>boot3-webflux</module>
    <module>cloud-gateway</module>
    <module>plain</module>
    <module>webflux</module>
  </modules>
</project>
