package org.biomil.data.internal.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.internal.csv.DeviceExport.clock;
import static org.biomil.data.internal.csv.DeviceExport.format;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.biomil.data.Mutations;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.SampleGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DeviceExportsTest {
  private static final String WATCH =
      "Name,Test|Date of Birth,\"Jan 1, 2000\"|Symptoms,|Software Version,1.90|Device,\"Watch6,1\"|";
  private static final String BIOPAC = "a.acq|1 msec/sample|2 channels|ECG|mV|PPG|Volts|";
  private static final String LABCHART =
      "Interval=\t0.001 s|ExcelDateTime=\t4.5e+004\t01/01/2024 08:00:00.000|DateFormat=\t|ChannelTitle=\tECG\tPPG|Range=\t2.000 mV\t10.000 V";
  private static final String TWO =
      "ECG [mV] 1000 x 400 from 0.0782; PPG [V] 1000 x 400 from -0.0782";
  private static final String ACTIGRAPH =
      "--- Data File Created By ActiGraph at 30 Hz  Filter Normal ---|Start Time 00:00:00|Epoch Period (hh:mm:ss) 00:0%d:00|Battery: 4.07   Mode = 12|-----";

  @TempDir Path folder;

  private static DeviceExport watch(String language, String head) {
    return new DeviceExport(
        "Apple Watch in " + language,
        WATCH + head,
        600,
        i -> format("%.3f", 600 * Math.sin(Math.PI * (i + 1) / 20) / 2));
  }

  static Stream<Arguments> wearables() {
    DeviceExport english = watch("English", "Sample Rate,512 hertz|||Lead,Lead I|Unit,µV|");
    return Stream.of(
        arguments(english, "Lead I [uV] 512 x 600 from 46.93"),
        arguments(english.withCommas(), "Lead I [uV] 512 x 600 from 46.93"),
        arguments(
            watch("German", "Messrate,511,562\u00a0Hertz|||Ableitung,Ableitung I|Einheit,µV|")
                .withCommas(),
            "Ableitung I [uV] 511.562 x 600 from 46.93"),
        arguments(watch("Japanese", "サンプルレート,512ヘルツ|||誘導,I|単位,μV|"), "I [uV] 512 x 600 from 46.93"),
        arguments(
            watch("unknown words", "Taajuus,512 hertsiä|||Kytkentä,I|Yksikkö,µV|").withCommas(),
            "ch1 [uV] 512 x 600 from 46.93"),
        arguments(
            new DeviceExport("Empatica BVP", "1700000000.00|64.000000", 256, i -> "Y"),
            "ch1 [] 64 x 256 from 0.0782"),
        arguments(
            new DeviceExport(
                "Empatica ACC",
                "1700000000.0, 1700000000.0, 1700000000.0|32.0, 32.0, 32.0",
                128,
                i -> (3 + i % 5 * 3) + ",-3,60"),
            "ch1 [] 32 x 128 from 3; ch2 [] 32 x 128 from -3; ch3 [] 32 x 128 from 60"),
        arguments(
            new DeviceExport("Empatica TEMP", "1700000000,50|4,5", i -> i < 300 ? "31.45" : "31.05")
                .withCommas(),
            "ch1 [] 4.5 x 400 from 31.45"),
        arguments(
            new DeviceExport("Empatica with a date", "2020-02-20 17:55:19|4.0", i -> "Y"),
            "ch1 [] 4 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "Polar Sensor Logger",
                "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]",
                600,
                i ->
                    format(
                        "%s;%d;%.6f;Y",
                        clock(i * 100 / 13 + (i % 73 < 9 ? 46 : 0)),
                        599_616_000_000_000_000L + Math.round(i * 1e9 / 130),
                        i * 1e3 / 130)),
            "ecg [uV] 130 x 600 from 0.0782"),
        arguments(
            new DeviceExport(
                "Polar with short rows",
                "time,ecg,hr,rr,marker",
                i ->
                    (1_704_096_000_000_000_000L + Math.round(i * 1e9 / 130))
                        + (i % 130 == 90 ? ",Y,60,1000" : ",Y")),
            "ecg [] 130 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "Muse", "timestamps,TP9", 2000, i -> format("%.3f,Y", 1_704_096_000 + i / 256.0)),
            "TP9 [] 256 x 2000 from 0.0782"),
        arguments(
            new DeviceExport(
                "Shimmer",
                "\"sep=\t\"|S_TimestampSync_Unix_CAL\tS_ECG_CAL\t|ms\tmV\t",
                i -> format("%.4f\tY\t", 1.7e12 + i / 0.512)),
            "S_ECG_CAL [mV] 512 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "Xsens",
                "// Update Rate: 100.0Hz|PacketCounter\tSampleTimeFine\tAcc_X",
                i -> i == 150 ? null : (65_500 + i) % 65_536 + "\t\tY"),
            "Acc_X [] 100 x 400 from 0.0782 less 1"),
        arguments(
            new DeviceExport("ActiGraph", ACTIGRAPH.formatted(0) + "|Axis 1,Axis 2", i -> "Y,Z"),
            "Axis 1 [] 30 x 400 from 0.0782; Axis 2 [] 30 x 400 from -0.0782"),
        arguments(
            new DeviceExport("ActiGraph's epochs", ACTIGRAPH.formatted(1), i -> "7," + i % 9 * 11),
            "ch1 [] 0.016666667 x 400 from 7; ch2 [] 0.016666667 x 400 from 0"),
        arguments(
            new DeviceExport(
                "GENEActiv",
                "Measurement Frequency,100 Hz||Sensor type,x|Range,-8 to 8|Units,g|Sensor type,button|Units, |",
                i -> clock(10L * i).replace('.', ':') + ",Y,0"),
            "x [g] 100 x 400 from 0.0782; button [] 100 x 400 from 0"));
  }

  static Stream<Arguments> amplifiers() {
    return Stream.of(
        arguments(new DeviceExport("Biopac", BIOPAC + "CH1\tCH2\t|400\t400\t", i -> "Y\tZ\t"), TWO),
        arguments(
            new DeviceExport(
                "Biopac in seconds",
                BIOPAC + "sec\tCH1\tCH2\t|\t400\t400\t",
                i -> i / 1000.0 + "\tY\tZ\t"),
            TWO),
        arguments(
            new DeviceExport(
                "Biopac in minutes",
                BIOPAC + "min,CH1,CH2,|,400 samples,400 samples,",
                i -> format("%g,Y,Z,", i / 6e4)),
            TWO),
        arguments(
            new DeviceExport(
                    "LabChart",
                    LABCHART,
                    i -> i / 1000.0 + (i == 3 ? "\tY\tZ\t#* drug on" : "\tY\tZ"))
                .withCommas(),
            TWO),
        arguments(
            new DeviceExport(
                "LabChart with rounded times", LABCHART, i -> format("%.2f\tY\tZ", i / 1000.0)),
            TWO),
        arguments(new DeviceExport("LabChart without times", LABCHART, i -> "Y\tZ"), TWO),
        arguments(
            new DeviceExport(
                "LabChart in blocks",
                LABCHART + "|UnitName=\t*\tmmHg|TopValue=\t2\t10",
                i -> i / 1000.0 + "\tY\tZ" + (i == 399 ? "|" + LABCHART + "|0\t1\t2" : "")),
            TWO.replace("[V]", "[mmHg]")),
        arguments(
            new DeviceExport(
                "BioSPPy",
                "# Simple Text Format|# Sampling Rate (Hz):= 100.00|# Units:= mV|# Labels:= ECG",
                i -> "Y"),
            "ECG [mV] 100 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "BITalino",
                "# OpenSignals Text File Format|# {\"00:00\": {\"column\": [\"nSeq\", \"I1\", \"A2\"], \"sampling rate\": 1000, \"label\": [\"A2\"]}}|# EndOfHeader",
                i -> i % 16 + "\t0\t" + (527 - i % 9) + "\t"),
            "I1 [] 1000 x 400 from 0; A2 [] 1000 x 400 from 527"),
        arguments(
            new DeviceExport(
                "OpenBCI without a header",
                "%Sample Rate = 250.0 Hz|%First Column = SampleIndex",
                1000,
                i ->
                    i == 255 || i == 256
                        ? null
                        : format(
                            "%d, Y, %s, %d",
                            i % 256,
                            clock(i / 8 * 32).substring(11),
                            1_704_096_000_000L + i / 8 * 32)),
            "ch1 [] 250 x 1000 from 0.0782 less 2"),
        arguments(
            new DeviceExport("PhysioNet", "'sample interval','II'|'0.008 sec','mV'", i -> i + ",Y"),
            "II [mV] 125 x 400 from 0.0782"));
  }

  static Stream<Arguments> instruments() {
    return Stream.of(
        arguments(
            new DeviceExport(
                    "LabVIEW",
                    "LabVIEW Measurement\t|Writer_Version\t2|***End_of_Header***\t|Samples\t400\t400|Y_Unit_Label\tmV\tVolts|X0\t0,0E+0\t0,0E+0|Delta_X\t1,0E-3\t1,0E-3|***End_of_Header***|X_Value\tECG\tPPG\tComment",
                    i -> "\tY\tZ")
                .withCommas(),
            TWO),
        arguments(
            new DeviceExport(
                "Rigol", "X,CH1,Start,Increment,|Sequence,Volt,-1.2e-04,2.0e-04", i -> i + ",Y,"),
            "CH1 [Volt] 5000 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "Tektronix",
                "",
                i ->
                    format(
                        "%s,,%.4f,Y,",
                        i == 0 ? "Record Length,400" : i == 1 ? "Source,CH1" : ",", i * 2e-4)),
            "ch1 [] 5000 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "entries above two columns",
                "Subject,Anna|Sampling rate,\"1,000 Hz\"|Units,mV",
                i -> "Y,Z"),
            "ch1 [mV] 1000 x 400 from 0.0782; ch2 [mV] 1000 x 400 from -0.0782"));
  }

  static Stream<Arguments> motionLaboratories() {
    String discover = "Application:, Trigno Discover|Collection Length (seconds):, 0.2|";
    return Stream.of(
        arguments(
            new DeviceExport(
                "Delsys Discover",
                discover
                    + "Left, , Right, |sensor mode: 40, , sensor mode: 41, |EMG 1 (mV), GYRO (deg/s), EMG 1 (mV), FeO2 (%)|2000 Hz, 150 Hz, 2000 Hz, -1 Hz",
                i -> i < 30 ? "Y, Y, Z, " : "Y, , Z, "),
            "Left EMG 1 [mV] 2000 x 400 from 0.0782; Left GYRO [deg/s] 150 x 30 from 0.0782; Right EMG 1 [mV] 2000 x 400 from -0.0782"),
        arguments(
            new DeviceExport(
                "Delsys Discover with times",
                discover
                    + "EMG Time Series (s), EMG (mV), ACC Time Series (s), ACC (G)|, 2000 Hz, , 200 Hz|, 0.0005 s, , 0.005 s, , Type, Time (s)",
                i ->
                    i / 2000.0
                        + ", Y"
                        + (i < 40 ? ", " + i / 200.0 + ", Y" : "")
                        + (i == 0 ? ", , General, 0.1" : "")),
            "EMG [mV] 2000 x 400 from 0.0782; ACC [G] 200 x 40 from 0.0782"),
        arguments(
            new DeviceExport(
                "Delsys EMGworks",
                "X[s],\"S1: EMG\",X[s],\"S1: Acc\"",
                i -> format("%f,Y,", i / 2000.0) + (i < 40 ? format("%f,Y", i / 200.0) : ",")),
            "S1: EMG [] 2000 x 400 from 0.0782; S1: Acc [] 200 x 40 from 0.0782"),
        arguments(
            new DeviceExport(
                "clocks to the right",
                "a,X[s],b,X[s]",
                i -> (i < 40 ? "Y," + i / 200.0 : ",") + ",Y," + i / 2000.0),
            "a [] 200 x 40 from 0.0782; b [] 2000 x 400 from 0.0782"),
        arguments(
            new DeviceExport(
                "a clock that starts later",
                "t_a (s),a,t_b (s),b",
                i -> i / 200.0 + ",Y" + (i < 75 ? "," + (25 + i) / 50.0 + ",Y" : "")),
            "a [] 200 x 400 from 0.0782; b [] 50 x 100 from NaN less 25"),
        arguments(
            new DeviceExport(
                "Vicon",
                "Devices,,,|2000,,,|,,Imported EMG - Voltage,|Frame,Sub Frame,EMG1,EMG2|,,V,V",
                i ->
                    format("%d,%d,Y,Z", 1 + i / 20, i % 20)
                        + (i == 399 ? "||Trajectories|100|Frame,Sub Frame,X,W|1,0,5,6" : "")),
            "EMG1 [V] 2000 x 400 from 0.0782; EMG2 [V] 2000 x 400 from -0.0782"),
        arguments(
            new DeviceExport(
                "Noraxon",
                "type,name,time_units,frequency,units|signal,,s,2000.3556,uV||time,value",
                i -> format("%.5f,Y", i / 2000.3556)),
            "value [uV] 2000.3556 x 400 from 0.0782"));
  }

  @ParameterizedTest
  @MethodSource({"wearables", "amplifiers", "instruments", "motionLaboratories"})
  void anExportIsReadWithoutOptions(DeviceExport export, String expected) {
    assertThat(Signals.describe(Recordings.open(export.write(folder)))).isEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource({"wearables", "amplifiers", "instruments", "motionLaboratories"})
  void itsMutantsAreReadOrRefused(DeviceExport export) {
    Path file = new DeviceExport(export.name(), export.head(), 12, export.row()).write(folder);
    int mutants = Integer.getInteger("mutants", 20);
    assertThat(Mutations.run(file, mutants, Signals::readThrough)).isLessThan(mutants);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Notch filter,50 Hz|Bandwidth: 0.5-40 Hz|a,b; states no sampling rate",
        "# EEG sampling rate: 500|# Original sampling rate: 2000|a,b; states different rates",
        "time,a|about 0,0.5; line 2, column 1",
        "1502540489.0, IBI; --skip-rows 1 ignores the line"
      })
  void whatIsNotUnderstoodIsRefused(String head, String message) {
    assertThatThrownBy(() -> Recordings.open(new DeviceExport("", head, i -> "Y,Z").write(folder)))
        .hasMessageContaining(message);
  }

  @Test
  void metadataNeverBecomesSamples() {
    List<String> entries =
        List.of(
            "Gain,1000",
            "Start: 12:30:00",
            "# 3 4 5",
            "Serial,17,rev 2",
            "",
            "Notes,\"a, b\"",
            "%Version = 2.1",
            "[Setup]",
            "Operator,Anna");
    Random random = new Random(11);
    for (int round = 0; round < 40; round++) {
      List<String> head =
          new ArrayList<>(
              random.ints(random.nextInt(8), 0, entries.size()).mapToObj(entries::get).toList());
      head.add(random.nextInt(head.size() + 1), "Sample rate,125 Hz");
      String delimiter = List.of(",", ";", "\t").get(round % 3);
      DeviceExport export =
          new DeviceExport(
              "",
              (String.join("|", head) + "|a,b").replace(",", delimiter),
              5 + random.nextInt(150),
              i -> "Y" + delimiter + "Z");
      assertThat(Signals.describe(Recordings.open(export.write(folder))))
          .as(export.head())
          .isEqualTo("a [] 125 x %1$s from 0.0782; b [] 125 x %1$s from -0.0782", export.rows());
    }
  }

  @Test
  void aFirstRowOutOfScaleIsPointedOutAndCanBeSkipped() {
    Path file = new DeviceExport("", "250|16", i -> "Y").write(folder);
    Recordings.open(file, Signals.AT_100_HZ);
    assertThat(Warnings.said())
        .anyMatch(w -> w.contains("out of scale") && w.endsWith("--skip-rows 2"));
    assertThat(Signals.describe(Recordings.open(file, Signals.AT_100_HZ.withSkipRows(2))))
        .isEqualTo("ch1 [] 100 x 400 from 0.0782");
  }

  @Test
  void aShortRowIsMissingItsLastCellsAndACutLastRowIsLeftOut() {
    DeviceExport export =
        new DeviceExport("", "time,a,b", i -> i / 100.0 + (i == 250 ? ",Y" : ",Y,Z"));
    assertThat(Signals.describe(Recordings.open(export.write(folder))))
        .endsWith("b [] 100 x 400 from -0.0782 less 1");
    assertThat(Warnings.said()).anyMatch(w -> w.contains("from line 252 on have too few cells"));
    DeviceExport cut =
        new DeviceExport("", "time,a,b", i -> i / 100.0 + (i == 399 ? ",-0." : ",Y,Z"));
    assertThat(Signals.describe(Recordings.open(cut.write(folder))))
        .endsWith("b [] 100 x 399 from -0.0782");
  }

  @Test
  void aChannelThatEndsEarlyIsNotProlongedOnExport() {
    DeviceExport export = new DeviceExport("", "a,b|100 Hz,50 Hz", 10, i -> i < 2 ? "Y,Z" : "Y,");
    double[][] rows =
        SampleGrid.fastest(Recordings.open(export.write(folder)), List.of()).read(2, 3, false);
    assertThat(rows[1]).containsExactly(-0.1545, -0.1545, Double.NaN);
  }
}
