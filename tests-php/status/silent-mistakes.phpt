--TEST--
The log tells of a clear that reaches no server, of an init() that takes a table over, and verify names a stopped writer
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$shared = ['zm_cache.shm_path' => "$folder/table", 'zm_cache.memory' => '32M'];
$apcu = ['zm_cache.apcu' => 1, 'apc.enable_cli' => 1];
$tells = fn (string $code, array $ini) => str_contains(Php::run($code, $ini)->stderr, 'has reached no server');
Show::fact('a clear of the shared table', $tells('apcu_clear_cache();', $shared + $apcu));
Show::fact('without apc.enable_cli', $tells('apcu_clear_cache();', ['apc.enable_cli' => 0] + $shared + $apcu));
Show::fact('without shm_path', $tells('apcu_clear_cache();', $apcu));
Show::fact('in a script that uses its own table', $tells('apcu_clear_cache(); apcu_fetch("k");', $apcu));

$site = $shared + ['zm_cache.light_cache.persistence_path' => "$folder/site.json"];
$init = fn (string $file) => Php::run("ZM\Store\LightCache::init(['persistence_path' => '$folder/$file']);", $site)->stderr;
Show::fact('the same file', $init('site.json'));
$logged = $init('bot.json');
$warning = Php::run('echo ZM\Cache\Status::get()["warnings"][0];', $site)->output();
Show::fact('another', str_contains($logged, $warning), (bool) preg_match('/site\.json.*bot\.json/', $warning));

$writer = Php::start('$c = new ZM\Cache\SimpleCache(); $v = str_repeat("x", 4 << 20); $c->set("k", $v); echo "in"; while ($c->set("k", $v));', $shared);
$writer->waitForOutput('in');
Wait::until(function () use ($writer, $shared, &$outcome): bool {
    $writer->signal(SIGSTOP);
    $outcome = Php::startFile(__DIR__ . '/../../bin/zm-cache', $shared, ['verify'])->wait();
    $writer->signal(SIGCONT);
    return $outcome->status !== 0;
}, 'the writer to be stopped in a write');
echo str_replace("$writer->pid", 'PID', $outcome->stdout . $outcome->stderr);
?>
--EXPECT--
a clear of the shared table: false
without apc.enable_cli: true
without shm_path: true
in a script that uses its own table: false
the same file: ""
another: true true
zm-cache: not checked: process PID is stopped in a write; continue or end it
