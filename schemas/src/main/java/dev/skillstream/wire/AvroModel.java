package dev.skillstream.wire;

import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.ClassSecurityValidator;

/** The Avro data model for the generated classes. */
public final class AvroModel {
  static {
    // Avro instantiates only classes that it has been told to trust.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getName().startsWith("dev.skillstream.")));
  }

  private AvroModel() {}

  public static SpecificData create() {
    SpecificData model = new SpecificData(AvroModel.class.getClassLoader());
    model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    return model;
  }
}
