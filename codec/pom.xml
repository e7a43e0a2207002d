<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.traugw</groupId>
    <artifactId>traugw-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>traugw-codec</artifactId>
  <description>TRAU frames, their procedures and their RTP payloads, with no I/O, threads or clock</description>
</project>
