--TEST--
Processes stop using a table whose file is deleted, and a web server joins the new one
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '2M', 'error_log' => '/dev/null'];
$write = fn (string $value) => Php::run("ZM\Store\WorkerCache::set('k', str_repeat('$value', 100));", $ini)->output();
$write('old');
$fpm = new Fpm($ini, workers: 1);
$page = $fpm->page('echo substr((string) ZM\Store\WorkerCache::get("k"), 0, 3);');
$daemon = Php::start(<<<'PHP'
    echo substr(ZM\Store\WorkerCache::get('k'), 0, 3), " read\n";
    while (ZM\Store\WorkerCache::get('k') !== null) {
        usleep(10_000);
    }
    echo ZM\Cache\Status::get()['error'];
    PHP, $ini);
$daemon->waitForOutput('read');
Show::fact('before', $fpm->get($page));
unlink($ini['zm_cache.shm_path']);
$write('new');
usleep(1_050_000);
Show::fact('a second later', in_array($fpm->get($page), ['new', ZEND_THREAD_SAFE ? '' : 'new'], true));
echo $daemon->wait()->output();
?>
--EXPECTF--
before: "old"
a second later: true
old read
no shared memory: the file at zm_cache.shm_path was deleted while this process used it. %s
