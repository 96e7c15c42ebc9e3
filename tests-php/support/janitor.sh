# shellcheck shell=bash
# Usage: janitor.sh OWNER_PID   Takes orders from Janitor.php, and carries them out when its input ends.

# Holding the owner's sockets and locks open would change what the test sees.
for path in "/proc/$$/fd/"*; do
    fd=${path##*/}
    ((fd <= 2 || fd == 255)) || exec {fd}>&-
done

declare -A pids
folders=()
while read -r order subject; do
    case $order in
        kill) pids[$subject]=1 ;;
        spare) unset "pids[$subject]" ;;
        remove) folders+=("$subject") ;;
    esac
done

for pid in "${!pids[@]}"; do
    kill -KILL -- "-$pid" "$pid"
done
# PHP closes our input before the extension's own shutdown, which may still write to a folder.
timeout 10 tail --sleep-interval=0.05 --pid="$1" -f /dev/null
rm -rf -- "${folders[@]}"
