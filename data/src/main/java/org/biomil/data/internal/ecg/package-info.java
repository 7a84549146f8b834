/** The one ECG-specific preprocessing step: beats seen against their strip's typical beat. */
package org.biomil.data.internal.ecg;
