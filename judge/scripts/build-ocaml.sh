# usage: sh build-ocaml.sh OCAMLOPT BUILD_FOLDER BINARY MAIN
# Compiles MAIN after the modules beside it that it uses, directly or not.
ocamlopt=$1 binary=$3 main=$4
folder=$(dirname "$main")
cd "$2" || exit

compile() {
  "$ocamlopt" -c -O3 -w -a -I +str -I +unix "$@" || exit
}

compile_imports() {
  for module in $("$ocamlopt" -depend -modules "$@" 2>/dev/null | sed 's/.*://'); do
    # The reverse order puts a module's .mli before its .ml.
    for file in $(ls -r "$folder" | grep -ixE "$module[.]mli?"); do compile_module "$file"; done
  done
}

compile_module() {
  [ -e "$1.seen" ] || [ "$folder/$1" = "$main" ] && return
  : >"$1.seen"
  compile_imports "$folder/$1"
  compile -o "${1%.*}" "$folder/$1"
  case $1 in *.ml) objects="$objects ${1%.*}.cmx" ;; esac
}

compile_imports -impl "$main"
compile -intf-suffix .none -o main__ -impl "$main"
exec "$ocamlopt" -I +str -I +unix -o "$binary" str.cmxa unix.cmxa $objects main__.cmx
