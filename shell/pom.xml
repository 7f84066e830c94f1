<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ratectl</groupId>
    <artifactId>ratectl-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>ratectl</artifactId>
  <description>The ratectl command line.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-chain-client</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-rules-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-gateway</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-servers</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.shell</groupId>
      <artifactId>spring-shell-starter</artifactId>
      <version>4.0.3</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.shell</groupId>
      <artifactId>spring-shell-jline</artifactId>
      <version>4.0.3</version>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
  </dependencies>
</project>
