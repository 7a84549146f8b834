/** biomil beside stock DL4J layers, PyTorch and ONNX Runtime, each in a process of its own. */
@NullMarked
package org.biomil.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
