--TEST--
A child keeps the values that it inherited, after its parent's request has ended
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$ini = ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '4M'];
file_put_contents("$folder/page.php", <<<'PHP'
    <?php
    use ZM\Store\LightCache;
    LightCache::set('key', [str_repeat('a', 1000)]);
    // Often enough to be lent.
    $held = array_map(LightCache::get(...), array_fill(0, 10, 'key'))[9];
    ZM\Store\Lock\SpinLock::lock('lock');
    if (pcntl_fork() === 0) {
        for ($end = time() + 60; !LightCache::get('overwritten') && time() < $end; usleep(1000));
        LightCache::set('verdict', [$held === [str_repeat('a', 1000)], ZM\Store\Lock\SpinLock::tryLock('lock')]);
    }
    PHP);
$cgi = preg_replace('~php(?=[^/]*$)~', 'php-cgi', PHP_BINARY);
$parent = new Process([$cgi, ...Php::options($ini)], ['SCRIPT_FILENAME' => "$folder/page.php", 'REQUEST_METHOD' => 'GET', 'REDIRECT_STATUS' => '1']);
Wait::untilGone($parent->pid);
echo Php::run(<<<'PHP'
    use ZM\Store\LightCache;
    for ($i = 0; $i < 20000; $i++) {
        LightCache::set('key', [str_repeat('b', 1000)]);
    }
    $heldBack = ZM\Cache\Status::get()['memory_held_back'];
    LightCache::set('overwritten', true);
    for ($end = time() + 60; !LightCache::get('verdict') && time() < $end; usleep(1000));
    echo json_encode([$heldBack > 1000, LightCache::get('verdict')]);
    PHP, $ini)->output();
?>
--EXPECT--
[true,[true,true]]
