--TEST--
With sync, each request and each job sees all that other machines wrote before it
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Queue\Events\JobProcessing;
use Illuminate\Queue\Jobs\SyncJob;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$config = Laravel::overOrigin($server, ['max_lag' => 3600, 'sync' => true]);
$app = Laravel::application($config);
$app->instance('request', new stdClass());
$write = fn (string $value) => Laravel::elsewhere($config, "Cache::forever('key', '$value')");

$write('first');
Show::fact('at first', Cache::get('key'));
$write('second');
Show::fact('in the same request', Cache::get('key'));
$app->instance('request', new stdClass());
Show::fact("in the process's next request", Cache::get('key'));
$write('third');
$app['events']->dispatch(new JobProcessing('sync', new SyncJob($app, '{}', 'sync', 'default')));
Show::fact('in the next job', Cache::get('key'));
$write('fourth');
Laravel::application(Laravel::overOrigin($server, ['max_lag' => 3600]));
Show::fact('in a new application without sync', Cache::get('key'));
Laravel::application($config);
Show::fact('in one with it', Cache::get('key'));
?>
--EXPECT--
at first: "first"
in the same request: "first"
in the process's next request: "second"
in the next job: "third"
in a new application without sync: "third"
in one with it: "fourth"
