--TEST--
A tmpfs that is too small gives a warning at start, not a SIGBUS later
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

exec('unshare --mount true 2>&1', result_code: $status);
echo $status === 0 ? '' : 'skip needs a private mount namespace';
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$fill = 'for ($i = 0; ZM\Store\WorkerCache::set($i, random_bytes(9000)); $i++); echo "\nwritten: ", var_export($i > 0), "\n";';
foreach (['16M', '4M'] as $memory) {
    $php = [PHP_BINARY, ...Php::options(['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => $memory]), '-r', $fill];
    $mountAndRun = 'mount -t tmpfs -o size=8M tmpfs "$0" && exec "$@"';
    $outcome = (new Process(['unshare', '--mount', 'sh', '-c', $mountAndRun, $folder, ...$php]))->wait();
    preg_match_all('/its file system.*\)|written: \w+/', $outcome->stdout . $outcome->stderr, $findings);
    $findings = array_unique($findings[0]);
    sort($findings);
    Show::values($outcome->status, ...$findings);
}
?>
--EXPECT--
0 "its file system has no room for 16777216 bytes; lower zm_cache.memory, or enlarge it (Docker: --shm-size)" "written: false"
0 "written: true"
