@echo off
rem A double click opens the form in the browser. The first start installs the libraries into .venv.
chcp 65001 >nul
setlocal
pushd "%~dp0"
if not exist pyproject.toml goto packed

rem The copy of pyproject.toml marks a finished installation of this version.
fc /b pyproject.toml .venv\installed.toml >nul 2>&1 || goto install
.venv\Scripts\python.exe -c "import reportgen" >nul 2>&1 && goto serve

:install
set "SUITS=import sys; sys.exit(sys.version_info < (3, 11) or sys.maxsize < 2**32)"
set "PYTHON=py -3"
%PYTHON% -c "%SUITS%" >nul 2>&1 && goto build
set "PYTHON=python"
%PYTHON% -c "%SUITS%" >nul 2>&1 && goto build
echo Нужен 64-разрядный Python 3.11 или новее. Установите его с сайта python.org и запустите этот файл ещё раз.
goto stop

:build
echo Устанавливаются библиотеки. Это делается один раз и занимает несколько минут.
%PYTHON% -m venv .venv || goto failed
.venv\Scripts\python.exe -m pip install --quiet --disable-pip-version-check --editable . || goto failed
copy /y pyproject.toml .venv\installed.toml >nul

:serve
.venv\Scripts\python.exe -m reportgen serve %* || goto stop
exit /b 0

:packed
echo Сначала распакуйте весь архив в отдельную папку, а затем запустите этот файл из неё.
goto stop

:failed
echo Установка не удалась. Проверьте подключение к интернету и запустите этот файл ещё раз.

:stop
pause
exit /b 1
