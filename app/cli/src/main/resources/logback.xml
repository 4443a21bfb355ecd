<!-- Client commands log nothing. A server sends its logging to its data folder. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <root level="OFF"/>
</configuration>
