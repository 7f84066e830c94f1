<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ratectl</groupId>
    <artifactId>ratectl-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ratectl-spring-boot-starter</artifactId>
  <description>Limits a Spring Boot application's requests with ratectl's rules.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-rules-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-autoconfigure</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-context</artifactId>
    </dependency>
    <dependency>
      <groupId>jakarta.servlet</groupId>
      <artifactId>jakarta.servlet-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-security</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-data-mongodb</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-data-redis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-servers</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-servers</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <!-- The tests build an application from Boot's starters, and start local servers. -->
          <ignoredUnusedDeclaredDependencies>
            <dependency>org.springframework.boot:spring-boot-starter-*</dependency>
            <dependency>dev.ratectl:ratectl-servers</dependency>
          </ignoredUnusedDeclaredDependencies>
          <!-- The tests use what those starters bring. -->
          <ignoredUsedUndeclaredDependencies>
            <dependency>org.springframework:spring-core</dependency>
            <dependency>org.springframework:spring-web*</dependency>
            <dependency>org.springframework.data</dependency>
            <dependency>org.springframework.security</dependency>
            <dependency>org.mongodb</dependency>
            <dependency>tools.jackson.core</dependency>
          </ignoredUsedUndeclaredDependencies>
          <ignoreAllNonTestScoped>true</ignoreAllNonTestScoped>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.springframework.boot</groupId>
              <artifactId>spring-boot-configuration-processor</artifactId>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
