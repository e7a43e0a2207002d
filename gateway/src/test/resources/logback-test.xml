<configuration>
  <appender name="text" class="ch.qos.logback.core.ConsoleAppender">
    <encoder>
      <pattern>%-5level %msg %kvp%n</pattern>
    </encoder>
  </appender>
  <root level="WARN">
    <appender-ref ref="text"/>
  </root>
</configuration>
