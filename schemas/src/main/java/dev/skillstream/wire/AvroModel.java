package dev.skillstream.wire;

import org.apache.avro.LogicalTypes;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;

/** The Avro data model for the generated classes. */
public final class AvroModel {
  private AvroModel() {}

  public static SpecificData create() {
    // Also for a jar that was merged without its service files.
    LogicalTypes.register(new TrustedClasses());
    SpecificData model = new SpecificData(AvroModel.class.getClassLoader());
    model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    return model;
  }
}
