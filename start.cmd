@echo off
rem A double click opens the form in the browser. The first start installs the libraries into .venv.
chcp 65001 >nul
setlocal DisableDelayedExpansion
pushd "%~dp0"
if not exist pyproject.toml goto packed

rem An environment stops working when its Python is removed. It is then made anew, without the old libraries.
.venv\Scripts\python.exe -c "import pip" >nul 2>&1 || goto find
rem The copy of pyproject.toml marks a finished installation of this version.
fc /b pyproject.toml .venv\installed.toml >nul 2>&1 && goto serve
goto install

:find
rem Without "call", a python that is itself a batch file, as in pyenv, would never return here.
set "SUITS=import sys; sys.exit(sys.version_info < (3, 11) or sys.maxsize < 2**32)"
set "PYTHON=py -3"
call %PYTHON% -c "%SUITS%" >nul 2>&1
if %errorlevel% equ 0 goto build
set "PYTHON=python"
call %PYTHON% -c "%SUITS%" >nul 2>&1
if %errorlevel% equ 0 goto build
echo Нужен 64-разрядный Python 3.11 или новее. Установите его с сайта python.org и запустите этот файл ещё раз.
goto stop

:build
call %PYTHON% -m venv --clear .venv || goto failed

:install
echo Устанавливаются библиотеки. Это делается один раз и занимает несколько минут.
rem Not editable: Python 3.11 reads that path in the ANSI code page, and some Russian folder names then stop it.
.venv\Scripts\python.exe -m pip install --quiet --disable-pip-version-check . || goto failed
copy /y pyproject.toml .venv\installed.toml >nul

:serve
.venv\Scripts\python.exe -m reportgen serve %* || goto stop
popd
exit /b 0

:packed
echo Сначала распакуйте весь архив в отдельную папку, а затем запустите этот файл из неё.
goto stop

:failed
echo Установка не удалась. Проверьте подключение к интернету и запустите этот файл ещё раз.

:stop
popd
pause
exit /b 1
