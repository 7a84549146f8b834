package org.biomil.cli;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks an option that names an output, which is checked before the command starts. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
@interface Writes {
  /** Whether it names a folder to write into. */
  boolean folder() default false;

  /** Further outputs: endings that are added to the file's name, or files in the folder. */
  String[] also() default {};
}
