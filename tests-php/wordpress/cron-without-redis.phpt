--TEST--
An event that is due runs, once, whether Redis is up, full or down
--EXTENSIONS--
igbinary
redis
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible('redis');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$machine = (new Site(posts: 0))->machine(['ZM_CACHE_REDIS' => $server->socket]);
$trial = function (string $state) use ($machine): void {
    $machine->run('update_option("cron", ["version" => 2]); wp_schedule_single_event(time() - 1, "mine");');
    $spawn = 'add_filter("cron_request", fn ($request) => $GLOBALS["request"] = $request); spawn_cron(); return $GLOBALS["request"]["key"] ?? null;';
    [$key, $second] = [$machine->run($spawn), $machine->run($spawn)];
    $cron = "remove_all_actions('wp_version_check'); remove_all_actions('wp_update_plugins'); remove_all_actions('wp_update_themes'); add_action('mine', fn () => print 'ran'); \$_GET['doing_wp_cron'] = '$key'; require ABSPATH . 'wp-cron.php';";
    Show::fact("$state; a second spawn, the event", $second, $machine->command($cron)->output());
};
$trial('up');
$server->whileFull(fn () => $trial('full'));
$server->whileCutOff(fn () => $trial('down'));
?>
--EXPECT--
up; a second spawn, the event: null "ran"
full; a second spawn, the event: null "ran"
down; a second spawn, the event: null "ran"
