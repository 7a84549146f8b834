package org.biomil.data.internal.signals;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A {@link ByteSource} for libraries that read from a channel. It holds nothing open. */
public final class SourceChannel implements SeekableByteChannel {
  private final ByteSource source;
  private final long size;
  private long position;

  /** A channel over the first {@code size} bytes of {@code source}. */
  public SourceChannel(ByteSource source, long size) {
    this.source = source;
    this.size = size;
  }

  @Override
  public int read(ByteBuffer into) {
    if (position < 0 || position >= size) {
      return -1;
    }
    int count = (int) Math.min(into.remaining(), size - position);
    into.put(source.read(position, count));
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SeekableByteChannel position(long position) {
    this.position = position;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
