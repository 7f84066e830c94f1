<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ratectl</groupId>
    <artifactId>ratectl-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ratectl-chain-client</artifactId>
  <description>Java client of the Solana limiters: accounts, instructions, RPC and sending.</description>

  <dependencies>
    <dependency>
      <groupId>com.mmorrell</groupId>
      <artifactId>solanaj</artifactId>
      <version>1.27.3</version>
      <!-- Its dependencies serve its RPC layer and HD wallets, neither of which is used. -->
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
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
    <resources>
      <resource>
        <directory>../dist</directory>
        <targetPath>dev/ratectl/chain/bundle</targetPath>
        <includes>
          <include>rate_limiter.so</include>
          <include>owner_limiter.so</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- The packages that are internal as a whole. -->
          <excludePackageNames>*.chain.bundle,*.chain.history,*.chain.ledger,*.chain.listing,*.chain.loader,*.chain.model,*.chain.offline,*.chain.owner,*.chain.sync,*.chain.traffic</excludePackageNames>
        </configuration>
      </plugin>
      <plugin>
        <!-- The shell's tests share TestChain. -->
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
