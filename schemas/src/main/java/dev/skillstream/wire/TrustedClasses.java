package dev.skillstream.wire;

import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * Tells Avro that it may instantiate the generated classes, which their builders need for default
 * values. It defines no logical type: this is the one service that Avro loads before it parses a
 * schema, so the trust is in place whichever class a program touches first.
 */
public final class TrustedClasses implements LogicalTypes.LogicalTypeFactory {
  static {
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getName().startsWith("dev.skillstream.")));
  }

  @Override
  public String getTypeName() {
    return "skillstream-trusted-classes";
  }

  @Override
  public LogicalType fromSchema(Schema schema) {
    return new LogicalType(getTypeName());
  }
}
