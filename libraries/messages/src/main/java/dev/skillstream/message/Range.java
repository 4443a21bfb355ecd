package dev.skillstream.message;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Bounds a number, or the length of a string or list. */
@Retention(RetentionPolicy.RUNTIME)
@java.lang.annotation.Target(ElementType.RECORD_COMPONENT)
public @interface Range {
  int min() default 1;

  int max() default Integer.MAX_VALUE;
}
