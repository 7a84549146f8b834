package org.biomil.spark.internal;

import java.io.File;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import org.biomil.data.BadInputException;

/** Spark's settings as biomil needs them. The user's {@code spark.*} properties are kept. */
final class SparkSettings {
  /** How many replicas of a network train side by side. */
  static final String SHARDS = "spark.biomil.shards";

  /** How many steps they take between two averagings. */
  static final String AVERAGING = "spark.biomil.averaging";

  private static final Pattern THIS_MACHINE =
      Pattern.compile("local(\\[.*)?|spark://(localhost|127\\.0\\.0\\.1):\\d+");

  private SparkSettings() {}

  static SparkConf of(String master) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master)
            .setIfMissing("spark.app.name", "biomil")
            .setIfMissing("spark.ui.enabled", "false")
            .setIfMissing("spark.driver.maxResultSize", "0")
            .setIfMissing("spark.executorEnv.OMP_NUM_THREADS", "1")
            // This goes before Spark's jars, some of which are older than biomil can use.
            .setIfMissing("spark.executor.extraClassPath", classPath());
    if (THIS_MACHINE.matcher(master).matches()) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    String options = "spark.executor.extraJavaOptions";
    return conf.set(
        options,
        "--add-modules=jdk.incubator.vector -Dorg.slf4j.simpleLogger.defaultLogLevel=warn"
            + " -Dbiomil.threads="
            + count(conf, "spark.task.cpus", 1)
            + " "
            + conf.get(options, ""));
  }

  /** The positive whole number under {@code key}. */
  static int count(SparkConf conf, String key, int otherwise) {
    String value = conf.get(key, Integer.toString(otherwise)).strip();
    if (!value.matches("[1-9]\\d{0,8}")) {
      throw new BadInputException(key + ": expected a whole number from 1, found '" + value + "'");
    }
    return Integer.parseInt(value);
  }

  /** This process's class path, valid from any working directory. */
  static String classPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
