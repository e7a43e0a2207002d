<configuration>
  <appender name="text" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSX, UTC} %-5level %msg%replace( %kvp{NONE}){'^ $', ''}%n</pattern>
    </encoder>
  </appender>
  <!-- A slow reader of the log must not stall the media path. -->
  <appender name="queue" class="ch.qos.logback.classic.AsyncAppender">
    <queueSize>4096</queueSize>
    <discardingThreshold>0</discardingThreshold>
    <neverBlock>true</neverBlock>
    <appender-ref ref="text"/>
  </appender>
  <logger name="io.netty" level="WARN"/>
  <root level="${TRAUGW_LOG_LEVEL:-INFO}">
    <appender-ref ref="queue"/>
  </root>
</configuration>
