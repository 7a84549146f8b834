@echo off
rem Starts biomil. JAVA_HOME picks the Java; JAVA_OPTS adds options, such as -Xmx8g.
rem --backend picks lib\cpu or lib\cuda; --spark adds the jars of SPARK_HOME or lib\spark.
rem BIOMIL_CLASSPATH adds your own jars and folders of classes.
setlocal
set "BIOMIL_HOME=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if not defined OMP_NUM_THREADS set OMP_NUM_THREADS=1

set "BACKEND=cpu"
set "SPARK="
set "PREVIOUS="
rem Batch files split arguments at "=" too, and shift leaves the whole list as it was.
:scan
if "%~1"=="" goto scanned
if /i "%PREVIOUS% %~1"=="--backend cuda" set "BACKEND=cuda"
if "%~1"=="--spark" set "SPARK=yes"
set "PREVIOUS=%~1"
shift
goto scan
:scanned

set "JARS=%BIOMIL_HOME%\lib\*;%BIOMIL_HOME%\lib\%BACKEND%\*"
set "SPARK_JARS=%BIOMIL_HOME%\lib\spark"
if defined SPARK_HOME set "SPARK_JARS=%SPARK_HOME%\jars"
set "SPARK_OPTIONS="
if defined SPARK set "JARS=%JARS%;%SPARK_JARS%\*"
if defined SPARK set SPARK_OPTIONS="@%BIOMIL_HOME%\bin\spark.options"
if defined BIOMIL_CLASSPATH set "JARS=%JARS%;%BIOMIL_CLASSPATH%"
"%JAVA%" "@%BIOMIL_HOME%\bin\java.options" %SPARK_OPTIONS% %JAVA_OPTS% -cp "%JARS%" org.biomil.cli.Main %*
exit /b %ERRORLEVEL%
