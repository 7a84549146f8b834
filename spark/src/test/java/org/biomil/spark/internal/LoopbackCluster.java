package org.biomil.spark.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A standalone master and two workers, each a JVM of its own that starts a JVM as its executor. */
final class LoopbackCluster implements AutoCloseable {
  private final Path home;
  private final List<Process> daemons = new ArrayList<>();
  private final String port;

  /** Keeps its files and logs in {@code home}, which also stands for a Spark installation. */
  LoopbackCluster(Path home) throws IOException {
    this.home = home;
    Files.createDirectories(home.resolve("jars"));
    port = start("master").inputReader().readLine();
    if (port == null) {
      throw new IOException("no master started: " + Files.readString(home.resolve("0.log")));
    }
    for (String worker : List.of("first", "second")) {
      start("worker", port, home.resolve(worker).toString());
    }
  }

  String master() {
    return "spark://" + Daemon.LOOPBACK + ":" + port;
  }

  /** How many workers have an executor. */
  long executors() {
    return daemons.stream().filter(daemon -> daemon.children().findAny().isPresent()).count();
  }

  /** Ends the second worker and its executor without notice, as a power cut would. */
  void killWorker() {
    kill(daemons.get(2));
  }

  @Override
  public void close() {
    daemons.forEach(LoopbackCluster::kill);
  }

  private static void kill(Process daemon) {
    List<ProcessHandle> executors = daemon.descendants().toList();
    daemon.destroyForcibly().onExit().join();
    executors.forEach(ProcessHandle::destroyForcibly);
  }

  private Process start(String... args) throws IOException {
    String javaHome = System.getProperty("java.home");
    Stream<String> java =
        Stream.of(
            Path.of(javaHome, "bin", "java").toString(),
            "@cli/src/dist/bin/spark.options",
            "-Xmx256m",
            "-Dorg.slf4j.simpleLogger.logFile=System.err",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + home,
            "-cp",
            SparkSettings.classPath(),
            Daemon.class.getName());
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(java, Stream.of(args)).toList())
            .redirectError(home.resolve(daemons.size() + ".log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                javaHome,
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                Daemon.LOOPBACK));
    Process daemon = builder.start();
    daemons.add(daemon);
    return daemon;
  }
}
