/**
 * Programs that the speed benchmark starts from source, because they cannot be on its class path:
 * one needs an incubating module, the other a newer JavaCPP than ND4J's.
 */
package standalone;
