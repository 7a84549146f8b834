package org.biomil.data.internal.hdf5;

import io.jhdf.Utils;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.filter.PipelineFilterWithData;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.table.Table;

/**
 * Unpacks a chunked dataset of samples by channels, a stretch of time at once, and writes it with
 * the channels taking turns. No chunk may unpack to more than its stated size.
 */
final class Hdf5Chunks {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int CHECKSUM = 3;
  private static final int LZF = 32_000;

  private final Path file;
  private final ChunkedDataset dataset;

  /**
   * One dimension of the dataset.
   *
   * @param chunk its size within a chunk
   * @param stride how many elements of a chunk lie from one step along it to the next
   */
  private record Axis(int index, int size, int chunk, int stride) {}

  Hdf5Chunks(Path file, ChunkedDataset dataset) {
    this.file = file;
    this.dataset = dataset;
  }

  /** Whether the elements are written in the other order than that of the dimensions. */
  static boolean transposes(List<Long> sizes) {
    List<Long> kept = sizes.stream().filter(size -> size != 1).toList();
    return kept.size() == 2 && kept.get(0) < kept.get(1);
  }

  /** The size of all chunks once unpacked. */
  long bytes() {
    double bytes = dataset.getDataType().getSize();
    for (int d = 0; d < dataset.getDimensions().length; d++) {
      int chunk =
          (int)
              SignalLimits.within(
                  file, "size of a chunk", dataset.getChunkDimensions()[d], 1, Integer.MAX_VALUE);
      bytes *= Math.ceil(dataset.getDimensions()[d] / (double) chunk) * chunk;
    }
    return (long) Math.min(bytes, 0x1p50);
  }

  /** Writes the elements, and returns how many samples each channel has. */
  int writeTo(OutputStream out) {
    int[] sizes = dataset.getDimensions();
    int[] shape = dataset.getChunkDimensions();
    // The last axis stands in for the channels of a vector.
    List<Axis> axes = new ArrayList<>(List.of(new Axis(sizes.length, 1, 1, 0)));
    int elements = 1;
    for (int d = sizes.length - 1; d >= 0; d--) {
      axes.add(0, new Axis(d, sizes[d], shape[d], elements));
      elements = Math.multiplyExact(elements, shape[d]);
    }
    axes.sort(Comparator.comparingInt(Axis::size).reversed());
    Axis time = axes.get(0);
    Axis across = axes.get(1);
    int width = dataset.getDataType().getSize();
    long stretch = Math.max((long) time.chunk() * across.size(), elements) * width;
    SignalLimits.within(
        file,
        "bytes in a row of chunks",
        stretch,
        1,
        Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4));
    int[] at = new int[sizes.length + 1];
    try {
      for (long first = 0; first < time.size(); first += time.chunk()) {
        int count = (int) Math.min(time.chunk(), time.size() - first);
        byte[] samples = new byte[count * across.size() * width];
        for (int channel = 0; channel < across.size(); channel += across.chunk()) {
          at[time.index()] = (int) first;
          at[across.index()] = channel;
          byte[] chunk = unpack(Arrays.copyOf(at, sizes.length), elements * width);
          for (int c = 0; c < Math.min(across.chunk(), across.size() - channel); c++) {
            for (int i = 0; i < count; i++) {
              System.arraycopy(
                  chunk,
                  (i * time.stride() + c * across.stride()) * width,
                  samples,
                  (i * across.size() + channel + c) * width,
                  width);
            }
          }
        }
        out.write(samples);
      }
    } catch (IOException e) {
      throw Bytes.unreadable(file, e);
    }
    return time.size();
  }

  private byte[] unpack(int[] at, int size) throws IOException {
    ByteBuffer stored = dataset.getRawChunkBuffer(key(at));
    byte[] bytes = new byte[stored.remaining()];
    stored.get(bytes);
    List<PipelineFilterWithData> filters = filters();
    for (int f = filters.size() - 1; f >= 0; f--) {
      PipelineFilterWithData filter = filters.get(f);
      switch (filter.getId()) {
        case DEFLATE -> {
          try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
            // The buffer also holds a checksum, and one spare byte to detect an oversized chunk.
            bytes = in.readNBytes(size + Integer.BYTES + 1);
          }
        }
        case CHECKSUM -> bytes = Arrays.copyOf(bytes, bytes.length - Integer.BYTES);
        case SHUFFLE -> bytes = new ByteShuffleFilter().decode(bytes, filter.getFilterData());
        case LZF -> {
          SignalLimits.within(file, "size of a chunk", filter.getFilterData()[2], size, size);
          bytes = new LzfFilter().decode(bytes, filter.getFilterData());
        }
        default -> throw unknownFilter();
      }
    }
    SignalLimits.within(file, "size of a chunk", bytes.length, size, size);
    return bytes;
  }

  /**
   * The offset under which jHDF keeps the chunk at {@code at}. Files of HDF5 1.10 list their chunks
   * by the largest size that each dimension may reach, with an unlimited dimension first. jHDF
   * numbers them by the present sizes, which would swap chunks without a word.
   */
  private int[] key(int[] at) {
    long[] largest = dataset.getMaxSize();
    int[] shape = dataset.getChunkDimensions();
    if (!(dataset instanceof ChunkedDatasetV4)
        || Arrays.stream(largest).filter(size -> size < 0).count() > 1) {
      return at;
    }
    long number = 0;
    for (int d = 0; d < at.length; d++) {
      number += largest[d] < 0 ? at[d] / shape[d] : 0;
    }
    for (int d = 0; d < at.length; d++) {
      number =
          largest[d] < 0
              ? number
              : number * ((largest[d] + shape[d] - 1) / shape[d]) + at[d] / shape[d];
    }
    return Arrays.stream(Utils.chunkIndexToChunkOffset(number, shape, dataset.getDimensions()))
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  private List<PipelineFilterWithData> filters() {
    try {
      return dataset.getFilters();
    } catch (HdfException e) {
      throw unknownFilter();
    }
  }

  private BadInputException unknownFilter() {
    return new BadInputException(
        file,
        Table.show(dataset.getName())
            + " has a compression other than gzip or LZF; rewrite it with h5repack -f GZIP=4");
  }
}
