/** Safe output: atomic writes, and the guard that keeps outputs off a command's inputs. */
package org.biomil.data.internal.files;
