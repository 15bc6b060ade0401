# usage: sh build-dotnet.sh DOTNET_ROOT BUILD_FOLDER SOURCES...
# For the .NET entry in docs/languages.md. It calls the C# compiler itself, as `dotnet build` hangs in the sandbox.
root=$1 build=$2
shift 2
newest() { printf '%s\n' "$@" | sort -V | tail -n 1; }
compiler=$(newest "$root"/sdk/*/Roslyn/bincore/csc.dll)
references=$(newest "$root"/packs/Microsoft.NETCore.App.Ref/*)

printf 'global using %s;\n' System System.IO System.Linq System.Collections.Generic System.Threading.Tasks >"$build/usings.cs"
printf '{"runtimeOptions":{"framework":{"name":"Microsoft.NETCore.App","version":"%s"}}}' "${references##*/}" \
  >"$build/program.runtimeconfig.json"
for library in "$references"/ref/*/*.dll; do set -- "-r:$library" "$@"; done
exec "$root/dotnet" "$compiler" -nologo -optimize -unsafe -warn:0 -define:ONLINE_JUDGE,EVAL "-out:$build/program.dll" "$build/usings.cs" "$@"
