package org.biomil.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.apache.spark.SparkConf;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.training.Cluster;
import org.junit.jupiter.api.Test;

class ConnectionTest {
  @Test
  void aMasterThatIsNotThereIsReportedAtOnce() throws IOException {
    // Bound but not listening: the port is ours, and it refuses connections.
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(Daemon.LOOPBACK, 0));
      String master = "spark://" + Daemon.LOOPBACK + ":" + reserved.getLocalPort();
      assertThatThrownBy(() -> Cluster.spark(master))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("no Spark master answers at " + master);
    }
  }

  @Test
  void aMalformedMasterIsBadInput() {
    for (String master : List.of("", "cluster", "local[0]")) {
      assertThatThrownBy(() -> Cluster.spark(master))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("spark://HOST:7077");
    }
  }

  @Test
  void aDriverWithALocalMasterListensOnLoopbackAndServesNoPages() {
    SparkConf conf = SparkSettings.of("local[2]");
    assertThat(conf.get("spark.driver.host")).isEqualTo(Daemon.LOOPBACK);
    assertThat(conf.get("spark.ui.enabled")).isEqualTo("false");
  }

  @Test
  void aCountMustBePositive() {
    SparkConf conf = new SparkConf().set(SparkSettings.SHARDS, "0");
    assertThatThrownBy(() -> SparkSettings.count(conf, SparkSettings.SHARDS, 1))
        .hasMessageContainingAll(SparkSettings.SHARDS, "'0'");
  }

  @Test
  void signalsInMemoryAreRefused() {
    Recording recording = Recording.of(List.of("x"), 100, new double[100]);
    Dataset data = Dataset.of("arrays", List.of(Bag.of("1", Segment.of(recording))));
    assertThatThrownBy(() -> PackedDataset.of(data))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is not a file");
  }
}
