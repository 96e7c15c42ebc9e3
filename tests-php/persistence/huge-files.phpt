--TEST--
Huge and deep files are refused under a cap on memory
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('');
$load = <<<'PHP'
    posix_setrlimit(POSIX_RLIMIT_DATA, 200 << 20, 200 << 20);
    @LightCache::init(['persistence_path' => $argv[1], 'max_strlen' => 0]);
    echo substr(LightCache::$last_error, strlen("loading $argv[1]: ")), "\n";
    PHP;
$ini = ['persistence_path' => '', 'zm_cache.memory' => '8M'];
ftruncate(fopen($file->path, 'r+'), 20 << 30);
echo $file->run($load, $ini);
$contents = [
    '[' . str_repeat('0,', 8_000_000) . '0]',
    '{"wide": [' . str_repeat('0,', 8_000_000) . '0]}',
    '{"deep": ' . str_repeat('[', 1_000_000) . str_repeat(']', 1_000_000) . '}',
];
foreach ($contents as $content) {
    $file->write($content);
    echo $file->run($load, $ini);
}
unlink($file->path);
posix_mkfifo($file->path, 0600);
echo $file->run($load, $ini);
?>
--EXPECT--
it takes more than 67108864 bytes; raise zm_cache.memory
it is damaged: line 1: there are more than 524288 keys; raise zm_cache.memory
these entries do not fit, and stay in the file: "wide" (the value is too large; raise zm_cache.memory)
these entries do not fit, and stay in the file: "deep" (the value is nested deeper than 512 levels)
it is not a regular file
