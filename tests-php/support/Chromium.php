<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;

/** One tab of a headless Chromium, driven through its DevTools pipe. It can reach nothing but 127.0.0.1. */
final class Chromium
{
    /** @var list<array<string, mixed>> What the browser has reported so far. */
    private array $events = [];
    /** @var resource */
    private $process;
    /** @var array<int, resource> */
    private array $pipes = [];
    private string $received = '';
    private int $lastId = 0;
    private ?string $session = null;

    public static function binary(): ?string
    {
        return exec('command -v chromium || command -v chromium-browser') ?: null;
    }

    public function __construct()
    {
        $folder = TempDir::create();
        $command = [
            'setsid', self::binary(), '--headless', '--remote-debugging-pipe', "--user-data-dir=$folder",
            '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update', '--disable-sync', '--no-proxy-server', '--password-store=basic',
            '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
            ...(posix_geteuid() === 0 ? ['--no-sandbox'] : []),
        ];
        $streams = [['null'], ['null'], ['null'], ['pipe', 'r'], ['pipe', 'w']];
        $this->process = proc_open($command, $streams, $this->pipes, null, ['TMPDIR' => $folder] + getenv());
        Janitor::killAtExit(proc_get_status($this->process)['pid']);
        stream_set_blocking($this->pipes[4], false);
        $tab = $this->call('Target.createTarget', ['url' => 'about:blank']);
        $this->session = $this->call('Target.attachToTarget', $tab + ['flatten' => true])['sessionId'];
        array_map($this->call(...), ['Page.enable', 'Log.enable', 'Runtime.enable', 'Network.enable']);
    }

    public function __destruct()
    {
        // Chromium ends when its pipe closes.
        array_map(fclose(...), $this->pipes);
        proc_close($this->process);
    }

    public function open(string $url): void
    {
        $this->load(fn () => $this->call('Page.navigate', ['url' => $url]));
    }

    /** Clicks something that leads to another page. Any dialog is accepted. */
    public function click(string $selector): void
    {
        $this->load(fn () => $this->evaluate('document.querySelector(' . json_encode($selector) . ').click()'));
    }

    public function fill(string $selector, string $value): void
    {
        $this->evaluate('document.querySelector(' . json_encode($selector) . ').value = ' . json_encode($value));
    }

    /** @return list<string> */
    public function texts(string $selector): array
    {
        return $this->evaluate('[...document.querySelectorAll(' . json_encode($selector) . ')].map(e => e.innerText)');
    }

    public function evaluate(string $script): mixed
    {
        $reply = $this->call('Runtime.evaluate', ['expression' => $script, 'returnByValue' => true]);
        return isset($reply['exceptionDetails'])
            ? throw new RuntimeException("$script threw {$reply['result']['description']}")
            : $reply['result']['value'] ?? null;
    }

    /** @return list<array<string, mixed>> The parameters of each event of this name so far. */
    public function events(string $name): array
    {
        return array_column(array_filter($this->events, fn (array $event) => $event['method'] === $name), 'params');
    }

    /**
     * @param array<string, mixed> $parameters
     * @return array<string, mixed>
     */
    public function call(string $method, array $parameters = []): array
    {
        $id = $this->send($method, $parameters);
        $reply = Wait::until(fn (): ?array => $this->receive()[$id] ?? null, "Chromium to answer $method");
        return $reply['result'] ?? throw new RuntimeException("$method failed: {$reply['error']['message']}");
    }

    private function load(callable $start): void
    {
        $before = count($this->events('Page.loadEventFired'));
        $start();
        Wait::until(function () use ($before): bool {
            $this->receive();
            return count($this->events('Page.loadEventFired')) > $before;
        }, 'a page to load');
    }

    /** @param array<string, mixed> $parameters */
    private function send(string $method, array $parameters): int
    {
        $message = ['id' => ++$this->lastId, 'method' => $method, 'params' => (object) $parameters];
        fwrite($this->pipes[3], json_encode($message + array_filter(['sessionId' => $this->session])) . "\0");
        return $this->lastId;
    }

    /** @return array<int, array<string, mixed>> The replies that have come since the last call, by id. */
    private function receive(): array
    {
        $texts = explode("\0", $this->received . stream_get_contents($this->pipes[4]));
        [$this->received, $replies] = [array_pop($texts), []];
        foreach ($texts as $text) {
            $message = json_decode($text, true, flags: JSON_THROW_ON_ERROR);
            if (isset($message['id'])) {
                $replies[$message['id']] = $message;
                continue;
            }
            $this->events[] = $message;
            if ($message['method'] === 'Page.javascriptDialogOpening') {
                $this->send('Page.handleJavaScriptDialog', ['accept' => true]);
            }
        }
        return $replies;
    }
}
