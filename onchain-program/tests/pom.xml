<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ratectl</groupId>
    <artifactId>ratectl-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ratectl-program-tests</artifactId>
  <packaging>pom</packaging>
  <description>Tests the committed program images as part of the build, with no Rust.</description>

  <properties>
    <skipTests>false</skipTests>
  </properties>

  <dependencies>
    <!-- Both modules install the node's packages, so a parallel build must run them in turn. -->
    <dependency>
      <groupId>dev.ratectl</groupId>
      <artifactId>ratectl-localnet</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <skip>${skipTests}</skip>
                  <executable>npm</executable>
                  <commandlineArgs>run --silent verify</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
