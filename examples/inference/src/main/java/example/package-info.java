/** A program that depends on biomil-inference alone. */
package example;
