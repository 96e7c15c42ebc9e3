--TEST--
verify() reports a table that was damaged from outside
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$path = TempDir::create() . '/table';
$ini = ['zm_cache.shm_path' => $path, 'zm_cache.memory' => '1M'];
$damages = ['the-key' => 0, 'the-element' => 1];
foreach ($damages as $text => $offset) {
    $store = 'ZM\Store\LightCache::set("the-key", ["the-element"]); echo json_encode(ZM\Cache\Status::verify()), "\n";';
    echo Php::run($store, $ini)->output();
    $file = fopen($path, 'r+');
    fseek($file, strpos(file_get_contents($path), $text) + $offset);
    fwrite($file, 'x');
    echo Php::run('echo implode("\n", ZM\Cache\Status::verify()), "\n";', $ini)->output();
    unlink($path);
}
?>
--EXPECTF--
[]
entry %d: its key does not match its hash or bucket
[]
entry %d: its bytes are not as they were written
