@echo off
rem Starts biomil. JAVA_HOME picks the Java; JAVA_OPTS adds options, such as -Xmx8g.
setlocal
set "BIOMIL_HOME=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if not defined OMP_NUM_THREADS set OMP_NUM_THREADS=1
"%JAVA%" "@%BIOMIL_HOME%\bin\java.options" %JAVA_OPTS% -cp "%BIOMIL_HOME%\lib\*;%BIOMIL_HOME%\lib\cpu\*" org.biomil.cli.Main %*
exit /b %ERRORLEVEL%
