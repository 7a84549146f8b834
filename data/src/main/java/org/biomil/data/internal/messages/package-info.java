/** What users are told: warnings, plain causes of failures, and suggestions for mistyped names. */
package org.biomil.data.internal.messages;
