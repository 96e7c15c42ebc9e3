--TEST--
make install and uninstall stage under DESTDIR, and never lose an edited ini file
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/support/autoload.php';

$stage = TempDir::create();
$run = fn (string $script) => (new Process([__DIR__ . "/../packaging/$script"], ['DESTDIR' => $stage]))->wait()->output();
$files = function () use ($stage): array {
    $paths = (new Process(['find', $stage, '-type', 'f']))->wait()->output();
    $paths = preg_split('/\n/', $paths, flags: PREG_SPLIT_NO_EMPTY);
    $paths = array_combine(array_map(basename(...), $paths), $paths);
    ksort($paths);
    return $paths;
};

$run('install');
['zm_cache.so' => $module, 'zm_cache.ini' => $ini, 'zm-cache' => $command] = $files();
Show::fact('installed', array_keys($files()));
Show::fact('the command is executable', is_executable($command));
Show::fact('the page is under share', $files()['status.php'] === dirname($command, 2) . '/share/zm_cache/status.php');

file_put_contents($ini, "zm_cache.memory=16M\n", FILE_APPEND);
$run('install');
$code = 'echo "megabytes after installing again: ", ZM\Store\LightCache::getMemoryUsage() >> 20, "\n";';
echo (new Process([PHP_BINARY, '-n', '-c', $ini, '-d', 'extension_dir=' . dirname($module), '-r', $code]))->wait()->output();

$run('uninstall');
Show::fact('left by uninstalling', array_keys($files()));
$run('install');
$run('uninstall');
Show::fact('left after another round', array_keys($files()));
Show::fact('the edit is kept', str_ends_with(file_get_contents("$ini.saved"), "=16M\n"));
?>
--EXPECT--
installed: ["object-cache.php","status.php","zm-cache","zm_cache.ini","zm_cache.so"]
the command is executable: true
the page is under share: true
megabytes after installing again: 16
left by uninstalling: ["zm_cache.ini.saved"]
left after another round: ["zm_cache.ini.saved"]
the edit is kept: true
