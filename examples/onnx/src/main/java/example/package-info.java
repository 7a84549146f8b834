/** A program that runs an exported model in ONNX Runtime. */
package example;
