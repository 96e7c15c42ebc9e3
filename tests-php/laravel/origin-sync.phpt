--TEST--
A job, a lock and add() see all that other machines wrote before them, and so does a request unless sync is off
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Laravel\Machine;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
Laravel::application(Laravel::overOrigin($server));
$job = 'new Illuminate\Queue\Events\JobProcessing("sync", new Illuminate\Queue\Jobs\SyncJob($app, "{}", "sync", "default"))';
$steps = [
    'a request' => '',
    "a process's next request" => '$app->instance("request", new stdClass()); Cache::getStore(); $app->instance("request", new stdClass());',
    'a job' => "\$app['events']->dispatch($job);",
    'a lock' => 'Cache::lock(uniqid())->get();',
    'a lock of another store' => 'config(["cache.stores.other" => ["prefix" => "other"] + config("cache.stores.zm")]); Cache::store("other")->lock(uniqid())->get();',
    'add()' => 'Cache::add(uniqid(), 1, 60);',
];
foreach (['by default' => [], 'without sync' => ['sync' => false]] as $label => $options) {
    $machine = new Machine(Laravel::overOrigin($server, $options + ['max_lag' => 3600]));
    echo "$label\n";
    foreach ($steps as $name => $step) {
        $key = uniqid();
        Cache::forever($key, 'old');
        $before = $machine->run("return Cache::get('$key');");
        Cache::forever($key, 'new');
        Show::fact("  $name", $before, $machine->run("$step return Cache::get('$key');"));
    }
}
?>
--EXPECT--
by default
  a request: "old" "new"
  a process's next request: "old" "new"
  a job: "old" "new"
  a lock: "old" "new"
  a lock of another store: "old" "new"
  add(): "old" "new"
without sync
  a request: "old" "old"
  a process's next request: "old" "old"
  a job: "old" "new"
  a lock: "old" "new"
  a lock of another store: "old" "new"
  add(): "old" "new"
