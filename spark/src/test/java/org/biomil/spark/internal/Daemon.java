package org.biomil.spark.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.ExternalShuffleService;
import org.apache.spark.deploy.master.Master;
import org.apache.spark.deploy.worker.Worker;
import org.apache.spark.rpc.RpcAddress;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.ui.WebUI;
import scala.Option;

/**
 * Spark's standalone master ({@code master}) or a worker of one core ({@code worker PORT FOLDER})
 * on the loopback interface. It prints its port, and ends when its standard input does.
 */
final class Daemon {
  static final String LOOPBACK = "127.0.0.1";
  private static final int MEMORY_MB = 2048;

  private Daemon() {}

  public static void main(String[] args) throws IOException {
    SparkConf conf = new SparkConf().set("spark.master.rest.enabled", "false");
    SecurityManager security =
        new SecurityManager(conf, Option.empty(), SecurityManager.$lessinit$greater$default$3());
    boolean master = args[0].equals("master");
    RpcEnv rpc =
        RpcEnv.create(master ? "sparkMaster" : "sparkWorker", LOOPBACK, 0, conf, security, false);
    if (master) {
      rpc.setupEndpoint(
          "Master",
          new Master(rpc, rpc.address(), 0, security, conf) {
            @Override
            public void onStart() {
              super.onStart();
              stopWebUi(Master.class, this);
            }
          });
    } else {
      RpcAddress[] masters = {new RpcAddress(LOOPBACK, Integer.parseInt(args[1]))};
      rpc.setupEndpoint(
          "Worker",
          new Worker(
              rpc,
              0,
              1,
              MEMORY_MB,
              masters,
              "Worker",
              args[2],
              conf,
              security,
              Option.empty(),
              () -> new ExternalShuffleService(conf, security)) {
            @Override
            public void onStart() {
              super.onStart();
              stopWebUi(Worker.class, this);
            }
          });
    }
    System.out.println(rpc.address().port());
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  /** These daemons have no setting that turns their web pages off. */
  private static void stopWebUi(Class<?> type, Object daemon) {
    for (Field field : type.getDeclaredFields()) {
      if (WebUI.class.isAssignableFrom(field.getType())) {
        field.setAccessible(true);
        try {
          ((WebUI) field.get(daemon)).stop();
        } catch (IllegalAccessException e) {
          throw new IllegalStateException(e);
        }
      }
    }
  }
}
