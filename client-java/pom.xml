<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>gosh</groupId>
    <artifactId>gosh-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>gosh-client</artifactId>
  <name>Gosh client</name>
  <description>The Java client of a Gosh server</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <protobuf.version>${protobuf.oldest.version}</protobuf.version>
    <gosh.jvm.flags></gosh.jvm.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>gosh</groupId>
      <artifactId>gosh-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
