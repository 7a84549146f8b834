/** The {@code biomil} command: each class parses its options, calls the library and prints. */
package org.biomil.cli;
