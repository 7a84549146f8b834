/** A stock DL4J encoder and a loss of one's own in LPANet. Start at {@link example.Train}. */
package example;
