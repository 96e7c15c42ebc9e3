--TEST--
Status, the command and the page say when the APCu entries were emptied, and name the setting
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\StatusServer;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '2M'];
$run = fn (string $code): string => Php::run($code, $ini + Side::ours())->output();
$run('for ($index = 0; $index < 1200; $index++) apcu_store("key $index", str_repeat("x", 2000));');
Show::fact('APCu, before and after a clearing', $run('echo apcu_cache_info(true)["expunges"]; apcu_clear_cache(); echo apcu_cache_info(true)["expunges"];'));
$status = json_decode($run('echo json_encode(ZM\Cache\Status::get());'), true);
Show::fact('Status', $status['expunges'], abs(time() - $status['last_expunge_time']) < 600);
Show::fact('Prometheus', str_contains($run('echo ZM\Cache\Status::prometheus();'), "\nzm_cache_expunges_total 1\n"));
$server = new StatusServer($ini);
$server->signIn();
$texts = [
    'warning' => $status['warnings'][0],
    'command' => Php::startFile(__DIR__ . '/../../bin/zm-cache', $ini, ['status'])->wait()->stdout,
    'page' => $server->request()->text(),
];
foreach ($texts as $name => $text) {
    Show::fact($name, preg_match('/APCu entries were emptied \d+ min ago.*zm_cache\.apcu_evict(<\/code>)?=any/', $text));
}
?>
--EXPECT--
APCu, before and after a clearing: "10"
Status: 1 true
Prometheus: true
warning: 1
command: 1
page: 1
