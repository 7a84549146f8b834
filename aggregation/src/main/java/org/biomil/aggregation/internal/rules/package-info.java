/** The built-in rules, which users reach by name. Equation numbers are those of Jin's LPANet. */
package org.biomil.aggregation.internal.rules;
