--TEST--
A value that is too large to copy is lent also while it is being rewritten
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '64M'];
// The long string makes it likely that a write falls within a read.
$writer = Php::start(<<<'PHP'
    $rows = [...array_map(fn ($id) => ['id' => $id], range(1, 20_000)), str_repeat('x', 4 << 20)];
    while (ZM\Store\WorkerCache::set('rows', $rows)) {
        $isTold ??= print 'written';
        usleep(40_000);
    }
    PHP, $ini);
$writer->waitForOutput('written');
$fpm = new Fpm(['memory_limit' => '8M'] + $ini, workers: 1);
$responses = $fpm->getMany($fpm->page('echo count(ZM\Store\WorkerCache::get("rows")), " rows";'), count: 60, concurrency: 1);
$writer->stop();
Show::fact('answers', array_count_values(array_map(fn ($response) => $response->body, $responses)));
?>
--EXPECT--
answers: {"20001 rows":60}
