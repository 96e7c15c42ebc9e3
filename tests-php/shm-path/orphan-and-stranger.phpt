--TEST--
A forked child that outlives its parent does no harm to the unrelated process that takes the parent's place
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '2M'];
$start = 'use ZM\Cache\Test\Wait; use ZM\Store\LightCache; require $argv[1];';
$autoload = [__DIR__ . '/../support/autoload.php'];

// The grandparent only keeps the test's helper from ending the orphan with its process group.
$family = Php::start($start . <<<'PHP'
    if (pcntl_fork() === 0) {
        LightCache::get('takes the first place in the table');
        if (pcntl_fork() === 0) {
            LightCache::get('takes the second');
            LightCache::set('orphan', getmypid());
            Wait::until(fn () => LightCache::get('stranger'), 'the stranger');
            exit;
        }
        Wait::until(fn () => LightCache::get('orphan'), 'the child');
        posix_kill(getmypid(), SIGKILL);
    }
    pcntl_wait($status);
    echo 'orphaned';
    sleep(100);
    PHP, $ini, $autoload);
$family->waitForOutput('orphaned');

$stranger = Php::run($start . <<<'PHP'
    $orphan = LightCache::get('orphan');
    LightCache::set('stranger', true);
    Wait::untilGone($orphan);
    PHP, $ini, $autoload);
Show::fact("the stranger's status", $stranger->status);
?>
--EXPECT--
the stranger's status: 0
