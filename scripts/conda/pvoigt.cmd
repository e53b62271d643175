@"%~dp0..\node.exe" "%~dp0..\share\pvoigt\bin\pvoigt.js" %*
