/**
 * The kernels in Vector API form, for any vector width. Loaded by name, as the module may be
 * absent.
 *
 * <p>Vectors never cross a call to a method of ours: the compiler of Java 17 stops inlining early
 * in vector code, and a vector passed to a method that is not inlined is allocated on the heap. Nor
 * is a method called on a vector that an inner loop carries, whose class the compiler knows only
 * from a profile that it may lack.
 */
@NullMarked
package org.biomil.networks.internal.kernels.simd;

import org.jspecify.annotations.NullMarked;
